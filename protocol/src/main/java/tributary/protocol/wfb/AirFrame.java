package tributary.protocol.wfb;

import java.nio.ByteBuffer;
import tributary.protocol.radiotap.Radiotap;

/** Finds the WFB-ng packet in a captured radiotap frame. One instance reads frame after frame, allocating nothing. */
public final class AirFrame {
    /** What a frame turned out to be. */
    public enum Kind {
        WFB,
        /** Some other WiFi traffic. */
        FOREIGN,
        BAD_CHECKSUM,
        /** Sent by this host, and looped back by its driver. */
        OWN_INJECTION,
        MALFORMED
    }

    /** Where "WB" and the channel id stand in the 802.11 header. */
    public static final int ADDRESS_AT = 10;

    public static final short ADDRESS_PREFIX = 0x5742;

    private static final int HEADER_BYTES = 24;
    private static final int CHECKSUM_BYTES = 4;

    private final Radiotap radiotap = new Radiotap();
    private int channelId;
    private int packetOffset;
    private int packetLength;

    /** Reads the frame at the start of {@code frame}. The other methods describe it if it is {@link Kind#WFB}. */
    public Kind read(byte[] frame, int length) {
        if (!radiotap.read(frame, length)) {
            return Kind.MALFORMED;
        }
        if (radiotap.wasTransmitted()) {
            return Kind.OWN_INJECTION;
        }
        if (radiotap.hasBadChecksum()) {
            return Kind.BAD_CHECKSUM;
        }
        int address = radiotap.length() + ADDRESS_AT;
        packetOffset = radiotap.length() + HEADER_BYTES;
        packetLength = length - packetOffset - (radiotap.endsWithChecksum() ? CHECKSUM_BYTES : 0);
        if (packetLength <= 0 || (frame[address] << 8 | (frame[address + 1] & 0xff)) != ADDRESS_PREFIX) {
            return Kind.FOREIGN;
        }
        for (int at = address + 2; at < address + 6; at++) {
            channelId = channelId << 8 | (frame[at] & 0xff);
        }
        return packetLength <= Packets.MAX_BYTES ? Kind.WFB : Kind.MALFORMED;
    }

    public int channelId() {
        return channelId;
    }

    public int packetOffset() {
        return packetOffset;
    }

    public int packetLength() {
        return packetLength;
    }

    /** Fills in how the frame was heard. */
    public void describe(int adapter, ForwardHeader into) {
        into.reset(adapter, radiotap.mhz(), radiotap.mcs(), radiotap.bandwidthMhz());
        for (int slot = 0; slot < radiotap.antennaCount(); slot++) {
            into.addAntenna(radiotap.antenna(slot), radiotap.signalDbm(slot), radiotap.noiseDbm(slot));
        }
    }

    /** Makes the frame that an adapter with one antenna would capture for a packet. */
    public static byte[] of(int channelId, int mhz, int signalDbm, byte[] packet, int length) {
        byte[] radiotap = Radiotap.header(mhz, signalDbm);
        ByteBuffer frame =
                ByteBuffer.allocate(radiotap.length + HEADER_BYTES + length).put(radiotap);
        frame.putInt(0x08010000).putInt(-1).putShort((short) -1);
        frame.putShort(ADDRESS_PREFIX)
                .putInt(channelId)
                .putShort(ADDRESS_PREFIX)
                .putInt(channelId);
        return frame.putShort((short) 0).put(packet, 0, length).array();
    }
}
