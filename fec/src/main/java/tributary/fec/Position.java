package tributary.fec;

/** A fragment's place in its stream, as one long: {@code block << 8 | index}. Positions sort in the order sent. */
public final class Position {
    /** The highest block number. */
    public static final long MAX_BLOCK = (1L << 55) - 2;

    private Position() {}

    public static long of(long block, int index) {
        return block << 8 | index;
    }

    public static long block(long position) {
        return position >> 8;
    }

    public static int index(long position) {
        return (int) position & 0xff;
    }
}
