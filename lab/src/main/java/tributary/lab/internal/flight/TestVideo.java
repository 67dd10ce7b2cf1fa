package tributary.lab.internal.flight;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import tributary.node.internal.demo.Camera;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.RtpPacket;

/** RTP with the shape of H.264 and noise for pictures. Any packet can be made again from its number, to check it. */
final class TestVideo {
    static final int PACKET_BYTES = 1400;
    private static final int FRAMES_PER_S = 30;
    private static final int FRAGMENT = 0x7c;

    private final int packetsPerFrame;
    private final List<byte[]> parameterSets = new Camera().nextFrame().subList(0, 2);

    TestVideo(double mbitPerS) throws IOException {
        packetsPerFrame = Math.max(4, (int) Math.ceil(mbitPerS * 1e6 / 8 / PACKET_BYTES / FRAMES_PER_S));
    }

    int packetsPerS() {
        return packetsPerFrame * FRAMES_PER_S;
    }

    byte[] packet(long number) {
        long frame = number / packetsPerFrame;
        int place = (int) (number % packetsPerFrame);
        boolean keyframe = frame % FRAMES_PER_S == 0;
        int firstFragment = keyframe ? parameterSets.size() : 0;
        boolean last = place == packetsPerFrame - 1;
        byte[] packet;
        if (place < firstFragment) {
            packet = parameterSets.get(place).clone();
        } else {
            packet = new byte[PACKET_BYTES];
            new SplittableRandom(number).nextBytes(packet);
            packet[RtpPacket.HEADER_BYTES] = FRAGMENT;
            packet[RtpPacket.HEADER_BYTES + 1] =
                    (byte) ((place == firstFragment ? 0x80 : 0) | (last ? 0x40 : 0) | (keyframe ? 5 : 1));
        }
        int ticks = (int) (frame * Frame.TICKS_PER_SECOND / FRAMES_PER_S);
        RtpPacket.writeHeader(ByteBuffer.wrap(packet), last, 96, (int) number, ticks, 1);
        return packet;
    }
}
