package tributary.protocol.internal.carrier;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Which of a session's latest frames have come. It admits each counter once, and is sent back as the acknowledgement. */
public final class ReplayWindow {
    public static final int FRAMES = 256;

    static final int BYTES = Long.BYTES + FRAMES / Byte.SIZE;

    /** Bit {@code counter % FRAMES}, counted from the lowest of the first word. */
    private final long[] seen = new long[FRAMES / Long.SIZE];

    private long highest;

    public long highest() {
        return highest;
    }

    /** Whether the frame has come, or is too old to tell. */
    public boolean covers(long counter) {
        return counter <= highest && (highest - counter >= FRAMES || (seen[word(counter)] & 1L << counter) != 0);
    }

    /** Notes an authentic frame, and says whether it is new. */
    public boolean admit(long counter) {
        if (covers(counter)) {
            return false;
        }
        for (long skipped = counter - 1; skipped > highest && counter - skipped < FRAMES; skipped--) {
            seen[word(skipped)] &= ~(1L << skipped);
        }
        highest = Math.max(highest, counter);
        seen[word(counter)] |= 1L << counter;
        return true;
    }

    /** From now on admits only what is later than all so far. */
    public void closeGaps() {
        Arrays.fill(seen, -1);
    }

    public void write(ByteBuffer out) {
        out.putLong(highest);
        for (long word : seen) {
            out.putLong(word);
        }
    }

    /** Becomes the window that {@link #write} wrote there. */
    public void read(ByteBuffer in, int index) {
        highest = in.getLong(index);
        for (int word = 0; word < seen.length; word++) {
            seen[word] = in.getLong(index + (1 + word) * Long.BYTES);
        }
    }

    private static int word(long counter) {
        return Math.floorMod(counter, FRAMES) / Long.SIZE;
    }
}
