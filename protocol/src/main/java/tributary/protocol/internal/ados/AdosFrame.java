package tributary.protocol.internal.ados;

import java.nio.ByteBuffer;

/** The header that lets several channels share an ADOS drone's auxiliary stream: {@code ad 02 01}, channel, length. */
public final class AdosFrame {
    public static final int HEADER_BYTES = 6;
    public static final int MAX_BODY_BYTES = 1200;
    public static final int MAVLINK = 1;
    public static final int LINK_FEEDBACK = 6;
    public static final int NOT_A_FRAME = -1;

    private static final int MAGIC_AND_VERSION = 0xad0201;

    private AdosFrame() {}

    public static byte[] wrap(int channel, byte[] body) {
        return ByteBuffer.allocate(HEADER_BYTES + body.length)
                .putInt(MAGIC_AND_VERSION << 8 | channel)
                .putShort((short) body.length)
                .put(body)
                .array();
    }

    /** The channel of a payload, whose body follows the header; or {@link #NOT_A_FRAME}. */
    public static int channel(byte[] buffer, int offset, int length) {
        if (length < HEADER_BYTES) {
            return NOT_A_FRAME;
        }
        ByteBuffer header = ByteBuffer.wrap(buffer, offset, length);
        int start = header.getInt();
        boolean whole = start >>> 8 == MAGIC_AND_VERSION && header.getChar() == length - HEADER_BYTES;
        return whole ? start & 0xff : NOT_A_FRAME;
    }
}
