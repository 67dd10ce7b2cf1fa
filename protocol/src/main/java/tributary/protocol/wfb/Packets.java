package tributary.protocol.wfb;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** What can be read from a WFB-ng packet without a key, and the layout of a decrypted data fragment. */
public final class Packets {
    public static final int MAX_BYTES = 4021;
    public static final int MAX_PAYLOAD_BYTES = 3993;

    /** The type and the nonce, which precede a data packet's ciphertext. */
    public static final int DATA_HEADER_BYTES = 9;

    public static final int TAG_BYTES = 16;

    /** The flags and the size, which precede a data fragment's payload. */
    public static final int FRAGMENT_HEADER_BYTES = 3;

    /** What {@link #payloadLength} says of a fragment that only closes its block. */
    public static final int FILLER = -1;

    /** What {@link #payloadLength} says of a fragment that claims more bytes than it has. */
    public static final int MALFORMED = -2;

    private static final byte DATA = 1;
    static final byte ANNOUNCEMENT = 2;
    static final byte FILLER_FLAG = 1;
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private Packets() {}

    /** Whether the bytes have the type and a possible size and position of a data packet. */
    public static boolean isData(byte[] buffer, int offset, int length) {
        return length >= DATA_HEADER_BYTES + FRAGMENT_HEADER_BYTES + TAG_BYTES
                && length <= MAX_BYTES
                && buffer[offset] == DATA
                && position(buffer, offset) >= 0;
    }

    /** Whether the bytes have the type and a possible size of an announcement. */
    public static boolean isAnnouncement(byte[] buffer, int offset, int length) {
        return length >= Announcement.MIN_PACKET_BYTES && length <= MAX_BYTES && buffer[offset] == ANNOUNCEMENT;
    }

    /** A data packet's nonce, which is its {@link tributary.fec.Position}. */
    public static long position(byte[] buffer, int offset) {
        return (long) LONG.get(buffer, offset + 1);
    }

    /** The packet's last eight bytes. They are part of its tag, so only one who heard it can know them. */
    public static long signature(byte[] buffer, int offset, int length) {
        return (long) LONG.get(buffer, offset + length - Long.BYTES);
    }

    /** The size of the payload in a decrypted data fragment, or {@link #FILLER} or {@link #MALFORMED}. */
    public static int payloadLength(byte[] fragment, int length) {
        if (length < FRAGMENT_HEADER_BYTES) {
            return MALFORMED;
        }
        int size = (fragment[1] & 0xff) << 8 | (fragment[2] & 0xff);
        if (size > length - FRAGMENT_HEADER_BYTES) {
            return MALFORMED;
        }
        return (fragment[0] & FILLER_FLAG) != 0 ? FILLER : size;
    }

    static void writeDataHeader(byte[] packet, long position) {
        packet[0] = DATA;
        LONG.set(packet, 1, position);
    }
}
