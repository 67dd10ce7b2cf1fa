package tributary.protocol.internal.mp4;

import java.util.Arrays;
import java.util.BitSet;

/** One track's samples in the order of the file, in arrays, since a flight has some hundred thousand. */
public final class Samples {
    private long[] times = new long[256];
    private long[] offsets = new long[256];
    private int[] sizes = new int[256];
    private final BitSet sync = new BitSet();
    private int count;

    /** {@code time} is when it is shown, at the track's rate; {@code offset} counts from the first byte of all samples. */
    public void add(long time, long offset, int size, boolean isSync) {
        if (count == sizes.length) {
            times = Arrays.copyOf(times, 2 * count);
            offsets = Arrays.copyOf(offsets, 2 * count);
            sizes = Arrays.copyOf(sizes, 2 * count);
        }
        times[count] = time;
        offsets[count] = offset;
        sizes[count] = size;
        sync.set(count++, isSync);
    }

    public int count() {
        return count;
    }

    long time(int sample) {
        return times[sample];
    }

    long offset(int sample) {
        return offsets[sample];
    }

    int size(int sample) {
        return sizes[sample];
    }

    BitSet sync() {
        return sync;
    }

    /** When each sample is decoded, and when the last ends: the times of showing, in order and all different. */
    long[] decodeTimes() {
        long[] sorted = Arrays.copyOf(times, count + 1);
        Arrays.sort(sorted, 0, count);
        for (int i = 1; i < count; i++) {
            sorted[i] = Math.max(sorted[i], sorted[i - 1] + 1);
        }
        sorted[count] = sorted[count - 1] + (count == 1 ? 1 : sorted[count - 1] - sorted[count - 2]);
        return sorted;
    }
}
