package tributary.protocol.internal.rtp;

/** A picture in VP8 (RFC 7741), the one codec that Firefox has without a download. It has a byte at least. */
@SuppressWarnings("ArrayRecordComponent")
public record Vp8Picture(long ticks, byte[] bytes) implements RtpPicture {
    public static final String ENCODING = "VP8";
    private static final byte START_OF_PARTITION = 0x10;

    @Override
    public String encoding() {
        return ENCODING;
    }

    @Override
    public Frame.Entry entry() {
        return (bytes[0] & 1) == 0 ? Frame.Entry.IDR : Frame.Entry.NONE;
    }

    @Override
    public boolean reordered() {
        return false;
    }

    @Override
    public void cut(byte[] packet, PayloadCutter.Out out) {
        int body = RtpPacket.HEADER_BYTES + 1;
        for (int at = 0; at < bytes.length; at += packet.length - body) {
            int size = Math.min(packet.length - body, bytes.length - at);
            packet[body - 1] = at == 0 ? START_OF_PARTITION : 0;
            System.arraycopy(bytes, at, packet, body, size);
            out.accept(packet, body + size, at + size == bytes.length);
        }
    }
}
