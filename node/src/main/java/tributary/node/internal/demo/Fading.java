package tributary.node.internal.demo;

import java.util.Random;

/** Decides which frames a radio hears. Losses come in runs, as they do on the air. */
public final class Fading {
    private final Random random;
    private final double meanRun;
    private boolean faded;

    /** {@code meanRun} is the mean number of frames lost in a row. */
    public Fading(long seed, double meanRun) {
        this.random = new Random(seed);
        this.meanRun = meanRun;
    }

    /** Whether the next frame is heard, by a radio that loses this share of them in the long run. */
    public boolean hears(double loss) {
        if (loss <= 0 || loss >= 1) {
            return loss <= 0;
        }
        // At a high loss the runs have to be longer, since at least one heard frame lies between two.
        double recover = Math.min(1 / meanRun, (1 - loss) / loss);
        faded = faded ? random.nextDouble() >= recover : random.nextDouble() < recover * loss / (1 - loss);
        return !faded;
    }
}
