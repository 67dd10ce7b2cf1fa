package tributary.media.internal.broadcast;

import java.io.IOException;
import java.nio.ByteBuffer;
import tributary.protocol.internal.rtp.RtpPacket;
import tributary.protocol.internal.sound.Opus;
import tributary.protocol.internal.sound.Sound;

/** One viewer's Opus. A packet that finds no room is lost: late sound is of no use, and would take a picture's place. */
public final class SoundPlayout {
    private static final int MAX_PAYLOAD_BYTES = 1400;

    private final int payloadType;
    private final int ssrc;
    private final Wire wire;
    private final ByteBuffer out = ByteBuffer.allocate(RtpPacket.HEADER_BYTES + MAX_PAYLOAD_BYTES + Wire.SPARE_BYTES);
    private int sequence;

    public SoundPlayout(int payloadType, int ssrc, Wire wire) {
        this.payloadType = payloadType;
        this.ssrc = ssrc;
        this.wire = wire;
    }

    public void send(Sound opus) throws IOException {
        if (opus.bytes().length <= MAX_PAYLOAD_BYTES) {
            out.clear().position(RtpPacket.HEADER_BYTES).put(opus.bytes()).flip();
            RtpPacket.writeHeader(out, false, payloadType, sequence++, (int) Opus.samplesIn(opus.ticks()), ssrc);
            wire.send(out);
        }
    }
}
