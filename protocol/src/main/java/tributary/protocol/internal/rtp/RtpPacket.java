package tributary.protocol.internal.rtp;

import java.nio.ByteBuffer;
import tributary.protocol.internal.nal.UnitSplitter;

/** A reusable view of one RTP packet (RFC 3550) in someone else's buffer. */
public final class RtpPacket {
    public static final int HEADER_BYTES = 12;
    public static final int OPUS_TYPE = 98;
    private static final int FIRST_VIDEO_TYPE = 24;
    private static final int VERSION_2 = 0x80;
    private static final int PADDING = 0x20;
    private static final int EXTENSION = 0x10;
    private static final int MARKER = 0x80;

    private byte[] buffer = new byte[0];
    private int start;
    private int payloadStart;
    private int payloadEnd;

    /** Looks at a packet. If it is not well-formed RTP the answer is false, and the view must not be read. */
    public boolean wrap(byte[] bytes, int offset, int length) {
        if (length < HEADER_BYTES || (bytes[offset] & 0xc0) != VERSION_2) {
            return false;
        }
        int end = offset + length;
        int payload = offset + HEADER_BYTES + 4 * (bytes[offset] & 0x0f);
        if ((bytes[offset] & EXTENSION) != 0) {
            if (payload + 4 > end) {
                return false;
            }
            payload += 4 + 4 * u16(bytes, payload + 2);
        }
        buffer = bytes;
        start = offset;
        payloadStart = payload;
        payloadEnd = (bytes[offset] & PADDING) == 0 ? end : end - (bytes[end - 1] & 0xff);
        return payloadStart <= payloadEnd;
    }

    /** Writes a header with no extension and no contributing sources at the start of {@code out}. */
    public static void writeHeader(
            ByteBuffer out, boolean marker, int payloadType, int sequence, int timestamp, int ssrc) {
        out.put(0, (byte) VERSION_2)
                .put(1, (byte) (payloadType | (marker ? MARKER : 0)))
                .putShort(2, (short) sequence)
                .putInt(4, timestamp)
                .putInt(8, ssrc);
    }

    public boolean marker() {
        return (buffer[start + 1] & MARKER) != 0;
    }

    public int payloadType() {
        return buffer[start + 1] & 0x7f;
    }

    public int sequence() {
        return u16(buffer, start + 2);
    }

    public int timestamp() {
        return u16(buffer, start + 4) << 16 | u16(buffer, start + 6);
    }

    public int ssrc() {
        return u16(buffer, start + 8) << 16 | u16(buffer, start + 10);
    }

    /** One of RFC 3551's types for sound, or the one that OpenIPC gives Opus. It is a hint, and no more. */
    public boolean hasSoundType() {
        return payloadType() < FIRST_VIDEO_TYPE || payloadType() == OPUS_TYPE;
    }

    /** Some cameras leave a start code before the first unit. */
    void skipStartCode() {
        payloadStart = UnitSplitter.skipStartCode(buffer, payloadStart, payloadEnd);
    }

    public byte[] buffer() {
        return buffer;
    }

    public int payloadStart() {
        return payloadStart;
    }

    public int payloadEnd() {
        return payloadEnd;
    }

    public static int u16(byte[] bytes, int at) {
        return (bytes[at] & 0xff) << 8 | (bytes[at + 1] & 0xff);
    }
}
