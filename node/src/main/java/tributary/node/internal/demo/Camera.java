package tributary.node.internal.demo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.PayloadCutter;
import tributary.protocol.internal.rtp.RtpPacket;
import tributary.protocol.internal.rtp.VideoCodec;

/** Plays the bundled H.264 clip in a loop, as RTP. */
public final class Camera {
    public static final int FRAMES_PER_S = 30;

    private static final int PAYLOAD_TYPE = 96;
    private static final int SSRC = 0x64656d6f;
    // Small, so that the thin clip makes about as many blocks a second as it has frames.
    private static final int PACKET_BYTES = 256;

    private final List<byte[]> units;
    private int nextUnit;
    private int sequence;
    private int ticks;

    public Camera() throws IOException {
        try (InputStream clip = requireNonNull(Camera.class.getResourceAsStream("/tributary/demo/flight.h264"))) {
            units = splitAtStartCodes(clip.readAllBytes());
        }
    }

    /** The next picture's packets. The clip has one slice a picture, and parameter sets before each keyframe. */
    public List<byte[]> nextFrame() {
        var packets = new ArrayList<byte[]>();
        var cutter = new PayloadCutter(new byte[PACKET_BYTES], (packet, end, last) -> {
            RtpPacket.writeHeader(ByteBuffer.wrap(packet), last, PAYLOAD_TYPE, sequence++, ticks, SSRC);
            packets.add(Arrays.copyOf(packet, end));
        });
        boolean isSlice;
        do {
            byte[] unit = units.get(nextUnit);
            nextUnit = (nextUnit + 1) % units.size();
            isSlice = (unit[0] & 0x1f) <= 5;
            cutter.cutUnit(VideoCodec.H264, unit, 0, unit.length, isSlice);
        } while (!isSlice);
        ticks += Frame.TICKS_PER_SECOND / FRAMES_PER_S;
        return packets;
    }

    private static List<byte[]> splitAtStartCodes(byte[] stream) {
        var units = new ArrayList<byte[]>();
        int start = -1;
        for (int at = 0; at + 3 < stream.length; at++) {
            if (stream[at] == 0 && stream[at + 1] == 0 && stream[at + 2] == 1) {
                if (start >= 0) {
                    units.add(Arrays.copyOfRange(stream, start, stream[at - 1] == 0 ? at - 1 : at));
                }
                start = at + 3;
            }
        }
        units.add(Arrays.copyOfRange(stream, start, stream.length));
        return units;
    }
}
