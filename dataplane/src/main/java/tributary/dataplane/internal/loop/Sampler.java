package tributary.dataplane.internal.loop;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import tributary.dataplane.internal.combine.Combiner;
import tributary.dataplane.internal.report.StreamSample;
import tributary.dataplane.internal.support.Interval;

/** Takes a sample of every stream at a steady beat. It serves one loop at a time, on that loop's thread. */
public final class Sampler {
    private final Interval beat;
    private final Consumer<List<StreamSample>> reader;

    /** The reader gets the video stream's sample first, and must not block. */
    public Sampler(Duration every, Consumer<List<StreamSample>> reader) {
        this.beat = new Interval(every, System.nanoTime());
        this.reader = reader;
    }

    /** Returns the time until the next sample is due. */
    long poll(List<Combiner> combiners, long nowNs) {
        if (beat.isDue(nowNs)) {
            reader.accept(combiners.stream().map(Combiner::sample).toList());
        }
        return beat.remainingNs(nowNs);
    }
}
