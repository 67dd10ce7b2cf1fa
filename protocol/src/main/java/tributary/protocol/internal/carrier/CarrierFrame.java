package tributary.protocol.internal.carrier;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import tributary.protocol.internal.air.InjectedFrame;
import tributary.protocol.internal.air.Modulation;
import tributary.protocol.radiotap.Radiotap;
import tributary.protocol.wfb.AirFrame;
import tributary.protocol.wfb.Packets;

/** What can be read from a captured carrier frame without a key. One instance reads frame after frame. */
public final class CarrierFrame {
    /** "WT", where WFB-ng has "WB": a group address, which no station owns or acknowledges. */
    public static final short ADDRESS_PREFIX = 0x5754;

    public static final int MAC_BYTES = 6;
    public static final long BROADCAST = 0xffff_ffff_ffffL;

    /** The longest frame that is injected, with its radiotap header. 802.11 allows a body of this size. */
    public static final int MAX_BYTES = 2304;

    static final byte VERSION = 1;

    private static final int NETWORK_AT = AirFrame.ADDRESS_AT + Short.BYTES;
    private static final int MAC_AT = NETWORK_AT + Integer.BYTES;
    private static final int VERSION_AT = InjectedFrame.HEADER_BYTES;
    private static final int SALT_AT = VERSION_AT + 1;
    private static final int KEY_CHECK_AT = SALT_AT + Long.BYTES + Integer.BYTES;
    private static final int SEALED_AT = KEY_CHECK_AT + Integer.BYTES;
    private static final int SEAL_BYTES = Packets.DATA_HEADER_BYTES + Packets.TAG_BYTES;
    private static final int CHECKSUM_BYTES = 4;

    /** What an injected frame has besides its body. */
    public static final int OVERHEAD_BYTES = Modulation.RADIOTAP_BYTES + SEALED_AT + SEAL_BYTES;

    private final Radiotap radiotap = new Radiotap();
    private ByteBuffer captured = ByteBuffer.allocate(0);
    private int start;
    private int sealedLength;

    /**
     * Says whether this is another node's carrier frame of our version. If so, the other methods describe it.
     *
     * @param frame a heap buffer from index 0, which must stay as it is meanwhile
     */
    public boolean read(ByteBuffer frame) {
        if (!radiotap.read(frame.array(), frame.limit()) || radiotap.wasTransmitted() || radiotap.hasBadChecksum()) {
            return false;
        }
        captured = frame;
        start = radiotap.length();
        sealedLength = frame.limit() - start - SEALED_AT - (radiotap.endsWithChecksum() ? CHECKSUM_BYTES : 0);
        return sealedLength >= SEAL_BYTES + MAC_BYTES
                && sealedLength <= MAX_BYTES - Modulation.RADIOTAP_BYTES - SEALED_AT
                && frame.getShort(start + AirFrame.ADDRESS_AT) == ADDRESS_PREFIX
                && frame.get(start + VERSION_AT) == VERSION;
    }

    /** As it was on the air, without radiotap and checksum. */
    public int length() {
        return SEALED_AT + sealedLength;
    }

    public int networkId() {
        return captured.getInt(start + NETWORK_AT);
    }

    /** The frame's number in its session, which is also its nonce. */
    public long counter() {
        return Packets.position(captured.array(), sealedOffset());
    }

    public static long parseMac(String text) {
        return macAt(ByteBuffer.wrap(HexFormat.ofDelimiter(":").parseHex(text)), 0);
    }

    public static long macAt(ByteBuffer bytes, int index) {
        return Short.toUnsignedLong(bytes.getShort(index)) << Integer.SIZE
                | Integer.toUnsignedLong(bytes.getInt(index + Short.BYTES));
    }

    public static ByteBuffer putMac(ByteBuffer out, long mac) {
        return out.putShort((short) (mac >> Integer.SIZE)).putInt((int) mac);
    }

    long mac() {
        return macAt(captured, start + MAC_AT);
    }

    long saltHead() {
        return captured.getLong(start + SALT_AT);
    }

    int saltTail() {
        return captured.getInt(start + SALT_AT + Long.BYTES);
    }

    int keyCheck() {
        return captured.getInt(start + KEY_CHECK_AT);
    }

    byte[] bytes() {
        return captured.array();
    }

    int sealedOffset() {
        return start + SEALED_AT;
    }

    int sealedLength() {
        return sealedLength;
    }
}
