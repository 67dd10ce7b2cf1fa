package tributary.protocol.internal.rtp;

import java.nio.ByteBuffer;

/**
 * Cuts video packets to a size limit, one packet at a time, so that it adds no delay. Payload type, timestamp and
 * source stay; packets are renumbered, and a loss still shows as a gap. It allocates nothing.
 */
public final class Repacketiser {
    /** Receives each packet, in a buffer that is used again. */
    public interface Out {
        void accept(byte[] buffer, int offset, int length);
    }

    /** Receivers take a jump of thousands for a restart and drop packets, so a longer loss is shown as this one. */
    private static final int LONGEST_GAP = 100;

    private final ByteBuffer header;
    private final PayloadCutter cutter;
    private final VideoCodec.UnitConsumer unitCutter = this::cutUnit;
    private final Out out;
    private RtpPacket source = new RtpPacket();
    private VideoCodec codec = VideoCodec.H264;
    private int sequence;

    public Repacketiser(int maxPacketBytes, Out out) {
        byte[] packet = new byte[maxPacketBytes];
        this.header = ByteBuffer.wrap(packet);
        this.cutter = new PayloadCutter(packet, this::emit);
        this.out = out;
    }

    /** Takes a packet that {@link VideoTrack} found to be video. */
    public void accept(VideoCodec videoCodec, RtpPacket packet, int lostBefore) {
        codec = videoCodec;
        source = packet;
        sequence += Math.min(lostBefore, LONGEST_GAP);
        if (cutter.passWhole(packet.buffer(), packet.payloadStart(), packet.payloadEnd(), true)) {
            return;
        }
        if (codec.isFragment(packet)) {
            cutter.cutFragment(codec, packet.buffer(), packet.payloadStart(), packet.payloadEnd(), true);
        } else {
            codec.forEachUnit(packet, unitCutter);
        }
    }

    private void cutUnit(byte[] bytes, int start, int end) {
        cutter.cutUnit(codec, bytes, start, end, end == source.payloadEnd());
    }

    private void emit(byte[] packet, int end, boolean last) {
        RtpPacket.writeHeader(
                header, last && source.marker(), source.payloadType(), sequence++, source.timestamp(), source.ssrc());
        out.accept(packet, 0, end);
    }
}
