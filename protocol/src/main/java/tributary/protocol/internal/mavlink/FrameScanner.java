package tributary.protocol.internal.mavlink;

/**
 * Follows a MAVLink 1 or 2 byte stream by its headers alone, so it needs no dialect and allocates nothing. A byte that
 * begins no frame counts as a frame of its own.
 */
public final class FrameScanner {
    public static final byte VERSION_1 = (byte) 0xfe;
    public static final byte VERSION_2 = (byte) 0xfd;
    public static final int LONGEST_FRAME_BYTES = 280;
    /** How much of a frame tells its length. */
    public static final int PREFIX_BYTES = 3;

    public static final int UNFINISHED = -1;

    private static final int VERSION_1_OVERHEAD = 8;
    private static final int VERSION_2_OVERHEAD = 12;
    private static final int SIGNED = 1;
    private static final int SIGNATURE_BYTES = 13;

    private final byte[] prefix = new byte[PREFIX_BYTES];
    private int seen;

    public static boolean isStart(byte first) {
        return first == VERSION_1 || first == VERSION_2;
    }

    /** The length of the frame whose prefix is at this place, or 0 if no frame begins so. */
    public static int frameBytes(byte[] buffer, int at) {
        int payload = buffer[at + 1] & 0xff;
        if (buffer[at] == VERSION_1) {
            return payload + VERSION_1_OVERHEAD;
        }
        int flags = buffer[at + 2];
        if (buffer[at] != VERSION_2 || (flags & ~SIGNED) != 0) {
            return 0;
        }
        return payload + VERSION_2_OVERHEAD + (flags == SIGNED ? SIGNATURE_BYTES : 0);
    }

    /** Reads up to the end of a frame and returns that place, or reads everything and returns {@link #UNFINISHED}. */
    public int nextEnd(byte[] buffer, int from, int to) {
        int at = from;
        while (seen < PREFIX_BYTES) {
            if (at == to) {
                return UNFINISHED;
            }
            prefix[seen] = buffer[at++];
            if (!isStart(prefix[0])) {
                return at;
            }
            seen++;
        }
        int lacking = Math.max(0, frameBytes(prefix, 0) - seen);
        if (lacking > to - at) {
            seen += to - at;
            return UNFINISHED;
        }
        seen = 0;
        return at + lacking;
    }

    /** Reads everything, and returns the end of the last frame that it finished; {@code from} if there was none. */
    public int lastEnd(byte[] buffer, int from, int to) {
        int last = from;
        for (int end = nextEnd(buffer, from, to); end != UNFINISHED; end = nextEnd(buffer, end, to)) {
            last = end;
        }
        return last;
    }

    public boolean isBetweenFrames() {
        return seen == 0;
    }

    /** Gives up the frame that has begun. */
    public void reset() {
        seen = 0;
    }
}
