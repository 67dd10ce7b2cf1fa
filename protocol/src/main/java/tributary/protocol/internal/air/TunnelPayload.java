package tributary.protocol.internal.air;

import java.nio.ByteBuffer;

/** A payload of WFB-ng's tunnel: IP packets, each after its length. An empty one is a keepalive. */
public final class TunnelPayload {
    public static final int LENGTH_BYTES = Short.BYTES;

    /** Takes an IP packet, whose array is valid only during the call. */
    public interface Reader {
        void onPacket(byte[] buffer, int offset, int length);
    }

    private TunnelPayload() {}

    /** The payload of one packet. Payloads may be joined. */
    public static byte[] of(byte[] buffer, int offset, int length) {
        return ByteBuffer.allocate(LENGTH_BYTES + length)
                .putShort((short) length)
                .put(buffer, offset, length)
                .array();
    }

    /** Reads every whole packet, and says whether the last one was whole too. */
    public static boolean read(byte[] buffer, int offset, int length, Reader reader) {
        int end = offset + length;
        int at = offset;
        while (end - at >= LENGTH_BYTES) {
            int size = (buffer[at] & 0xff) << 8 | (buffer[at + 1] & 0xff);
            at += LENGTH_BYTES;
            if (size > end - at) {
                return false;
            }
            if (size > 0) {
                reader.onPacket(buffer, at, size);
            }
            at += size;
        }
        return at == end;
    }
}
