package tributary.protocol.internal.rtp;

import static tributary.protocol.internal.rtp.VideoCodec.FRAGMENT_END;
import static tributary.protocol.internal.rtp.VideoCodec.FRAGMENT_START;

/** Cuts NAL units, and fragments of them, into RTP payloads of a bounded size. It allocates nothing. */
public final class PayloadCutter {
    /** Receives each payload. It lies in {@code packet} after room for an RTP header, and ends at {@code end}. */
    public interface Out {
        void accept(byte[] packet, int end, boolean last);
    }

    private final byte[] packet;
    private final Out out;

    /** Every packet is built in {@code packet}, whose length is thus the limit. */
    public PayloadCutter(byte[] packet, Out out) {
        this.packet = packet;
        this.out = out;
    }

    /** Cuts a whole unit. If {@code last}, the final piece is marked so. */
    public void cutUnit(VideoCodec codec, byte[] bytes, int start, int end, boolean last) {
        if (!passWhole(bytes, start, end, last)) {
            int header = FRAGMENT_START | FRAGMENT_END | codec.type(bytes[start]);
            cut(codec, bytes, start, start + codec.headerBytes, end, header, last);
        }
    }

    void cutFragment(VideoCodec codec, byte[] bytes, int start, int end, boolean last) {
        int body = start + codec.headerBytes + 1;
        cut(codec, bytes, start, body, end, bytes[body - 1], last);
    }

    /** Passes a payload on as it is, if it fits. */
    boolean passWhole(byte[] bytes, int start, int end, boolean last) {
        int packetEnd = RtpPacket.HEADER_BYTES + end - start;
        if (packetEnd > packet.length) {
            return false;
        }
        System.arraycopy(bytes, start, packet, RtpPacket.HEADER_BYTES, end - start);
        out.accept(packet, packetEnd, last);
        return true;
    }

    private void cut(VideoCodec codec, byte[] bytes, int start, int body, int end, int header, boolean last) {
        int bodyAt = RtpPacket.HEADER_BYTES + codec.headerBytes + 1;
        for (int at = body; at < end; ) {
            int size = Math.min(packet.length - bodyAt, end - at);
            boolean ends = at + size == end;
            System.arraycopy(bytes, start, packet, RtpPacket.HEADER_BYTES, codec.headerBytes);
            packet[RtpPacket.HEADER_BYTES] = codec.withType(bytes[start], codec.fragmentType);
            packet[bodyAt - 1] = (byte) (header & ~(at == body ? 0 : FRAGMENT_START) & ~(ends ? 0 : FRAGMENT_END));
            System.arraycopy(bytes, at, packet, bodyAt, size);
            out.accept(packet, bodyAt + size, last && ends);
            at += size;
        }
    }
}
