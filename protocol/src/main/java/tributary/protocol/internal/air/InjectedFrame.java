package tributary.protocol.internal.air;

import java.nio.ByteBuffer;
import tributary.protocol.radiotap.Radiotap;
import tributary.protocol.wfb.AirFrame;
import tributary.protocol.wfb.Packets;

/** Builds the frames that a monitor interface sends, as {@code wfb_tx} does. One instance serves one adapter. */
public final class InjectedFrame {
    /** The 802.11 header. */
    public static final int HEADER_BYTES = 24;

    /** A data frame towards the distribution system, with no duration. */
    private static final int DATA_FRAME = 0x0801_0000;

    /** The low four bits number fragments. */
    private static final int SEQUENCE_STEP = 16;

    private final ByteBuffer frame = ByteBuffer.allocate(Modulation.RADIOTAP_BYTES + HEADER_BYTES + Packets.MAX_BYTES);
    private int sequence;

    /** Returns a heap buffer from index 0, which is valid until the next call. */
    public ByteBuffer build(Modulation modulation, int channelId, byte[] packet, int offset, int length) {
        modulation.writeRadiotap(frame.clear());
        frame.putInt(DATA_FRAME).putInt(-1).putShort((short) -1);
        frame.putShort(AirFrame.ADDRESS_PREFIX).putInt(channelId);
        frame.putShort(AirFrame.ADDRESS_PREFIX).putInt(channelId);
        frame.putShort(Short.reverseBytes((short) sequence));
        sequence += SEQUENCE_STEP;
        return frame.put(packet, offset, length).flip();
    }

    /** An injected frame as another adapter captures it, for simulations of the air. */
    public static byte[] asHeard(byte[] injected, int length, int mhz, int signalDbm) {
        byte[] radiotap = Radiotap.header(mhz, signalDbm);
        int frameBytes = Math.max(0, length - Modulation.RADIOTAP_BYTES);
        return ByteBuffer.allocate(radiotap.length + frameBytes)
                .put(radiotap)
                .put(injected, length - frameBytes, frameBytes)
                .array();
    }
}
