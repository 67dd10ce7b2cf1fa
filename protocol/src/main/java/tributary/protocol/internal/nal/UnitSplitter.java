package tributary.protocol.internal.nal;

import java.util.Arrays;

/**
 * Joins pieces into NAL units, and splits them wherever a start code (Annex B) stands. No unit may hold one, so that is
 * right for RTP too, where some cameras glue several units together. A steady stream allocates nothing.
 */
public final class UnitSplitter {
    /** Receives a unit at the start of a buffer that is used again. One that is not whole lacks its end. */
    public interface Out {
        void accept(byte[] unit, int length, boolean whole);
    }

    public static final int MAX_UNIT_BYTES = 4 << 20;

    private final Out out;
    private byte[] unit = new byte[4096];
    private int length;
    private int zeros;
    private boolean open;

    public UnitSplitter(Out out) {
        this.out = out;
    }

    /** Where the first start code ends, or -1. */
    public static int afterStartCode(byte[] bytes, int start, int end) {
        for (int at = start + 2; at < end; at += bytes[at] == 0 ? 1 : 3) {
            if (bytes[at] == 1 && bytes[at - 1] == 0 && bytes[at - 2] == 0) {
                return at + 1;
            }
        }
        return -1;
    }

    /** Where the start code ends with which the bytes begin; or {@code start}, if they begin with none. */
    public static int skipStartCode(byte[] bytes, int start, int end) {
        int after = afterStartCode(bytes, start, Math.min(end, start + 4));
        return after >= 0 && bytes[start] == 0 ? after : start;
    }

    /** Begins a unit that has no start code. One that was not ended is passed on as it is. */
    public void begin() {
        lose();
        open = true;
    }

    public void append(byte[] bytes, int start, int end) {
        int from = start;
        // A start code may have begun in the last piece, so the first bytes are looked at one by one.
        for (int at = start; at < Math.min(end, start + 2); at++) {
            if (bytes[at] == 1 && zeros >= 2) {
                split(bytes, from, at);
                from = at + 1;
            }
            zeros = bytes[at] == 0 ? zeros + 1 : 0;
        }
        for (int after = afterStartCode(bytes, from, end); after >= 0; after = afterStartCode(bytes, from, end)) {
            split(bytes, from, after - 1);
            from = after;
        }
        store(bytes, from, end);
        if (end - start > 2) {
            zeros = bytes[end - 1] != 0 ? 0 : bytes[end - 2] != 0 ? 1 : 2;
        }
    }

    /** The unit in hand is complete. What comes before the next start code belongs to none. */
    public void end() {
        close(true);
        zeros = 0;
    }

    /** Bytes are missing here. */
    public void lose() {
        close(false);
        zeros = 0;
    }

    /** Shows what has come of the unit in hand, if anything. */
    public void peek(Out reader) {
        if (length > 0) {
            reader.accept(unit, length, false);
        }
    }

    /** Whether the next byte that is stored is a unit's first. */
    public boolean isEmpty() {
        return length == 0;
    }

    private void split(byte[] bytes, int from, int to) {
        store(bytes, from, to);
        close(true);
        open = true;
    }

    private void store(byte[] bytes, int from, int to) {
        int needed = length + to - from;
        if (!open || needed > MAX_UNIT_BYTES) {
            open = false;
            length = 0;
            return;
        }
        if (needed > unit.length) {
            unit = Arrays.copyOf(unit, Math.min(2 * needed, MAX_UNIT_BYTES));
        }
        System.arraycopy(bytes, from, unit, length, to - from);
        length = needed;
    }

    private void close(boolean whole) {
        int size = length;
        while (size > 0 && unit[size - 1] == 0) {
            size--; // padding, or the start of a start code
        }
        length = 0;
        open = false;
        if (size > 0) {
            out.accept(unit, size, whole);
        }
    }
}
