package tributary.fec;

import java.util.ArrayDeque;
import java.util.Arrays;

/** The fragments held of one block. It borrows its buffers from a pool, and is used again for later blocks. */
final class Block {
    /** Repairs run over whole vectors, so that the kernel has no bytes left to do one by one. */
    private static final int VECTOR_BYTES = 64;

    private static final int BUFFER_BYTES = roundUp(Window.MAX_FRAGMENT_BYTES);
    private static final byte[] ABSENT = {};

    private final int k;
    private final ArrayDeque<byte[]> pool;
    private final byte[][] fragments;
    private final int[] lengths;
    private final boolean[] received;
    private final long[] arrivedNs;
    private int count;
    private long grewNs;

    Block(int k, int n, ArrayDeque<byte[]> pool) {
        this.k = k;
        this.pool = pool;
        fragments = new byte[n][];
        lengths = new int[n];
        received = new boolean[n];
        arrivedNs = new long[n];
        Arrays.fill(fragments, ABSENT);
    }

    void add(int index, byte[] fragment, int length, long nowNs) {
        fragments[index] = borrow();
        System.arraycopy(fragment, 0, fragments[index], 0, length);
        lengths[index] = length;
        received[index] = true;
        arrivedNs[index] = nowNs;
        count++;
    }

    void repair(ReedSolomon code, long nowNs) {
        int longest = 0;
        for (int index = 0; index < lengths.length; index++) {
            longest = received[index] ? Math.max(longest, lengths[index]) : longest;
        }
        int padded = roundUp(longest);
        for (int index = 0; index < lengths.length; index++) {
            if (received[index]) {
                Arrays.fill(fragments[index], lengths[index], padded, (byte) 0);
            } else if (index < k) {
                fragments[index] = borrow();
                lengths[index] = longest;
                arrivedNs[index] = nowNs;
            }
        }
        code.repair(fragments, received, padded);
    }

    void clear() {
        for (int index = 0; index < fragments.length; index++) {
            if (holds(index)) {
                pool.push(fragments[index]);
            }
        }
        Arrays.fill(fragments, ABSENT);
        Arrays.fill(received, false);
        count = 0;
    }

    /** Whether the fragment's bytes are here, received or rebuilt. */
    boolean holds(int index) {
        return fragments[index] != ABSENT;
    }

    boolean received(int index) {
        return received[index];
    }

    int count() {
        return count;
    }

    boolean isComplete() {
        return count >= k;
    }

    byte[] fragment(int index) {
        return fragments[index];
    }

    int length(int index) {
        return lengths[index];
    }

    long arrivedNs(int index) {
        return arrivedNs[index];
    }

    /** When the stream's newest fragment was last one of this block's. */
    long grewNs() {
        return grewNs;
    }

    void grewAt(long nowNs) {
        grewNs = nowNs;
    }

    private byte[] borrow() {
        byte[] buffer = pool.poll();
        return buffer != null ? buffer : new byte[BUFFER_BYTES];
    }

    private static int roundUp(int length) {
        return (length + VECTOR_BYTES - 1) / VECTOR_BYTES * VECTOR_BYTES;
    }
}
