package tributary.protocol.internal.carrier;

import java.nio.ByteBuffer;

/** A frame's body is the MAC that it is for, and then records: a type u8, a length u16 and a value. */
public enum RecordType {
    /** Of a later version, or of a length that its type cannot have. It is skipped. */
    UNKNOWN(0, 0, 0),
    /** An Ethernet frame. */
    PACKET(1, 14, CarrierFrame.MAX_BYTES),
    /** The start of an Ethernet frame, whose {@link #TAIL} is in the frame with the next counter. */
    HEAD(2, 14, CarrierFrame.MAX_BYTES),
    TAIL(3, 1, CarrierFrame.MAX_BYTES),
    /** A session's id, and a random number for that session to send back. */
    CHALLENGE(4, 2 * Long.BYTES, 2 * Long.BYTES),
    /** A challenge's number. */
    ANSWER(5, Long.BYTES, Long.BYTES),
    /** A session's id, and the {@link ReplayWindow} of its frames. */
    ACK(6, Long.BYTES + ReplayWindow.BYTES, Long.BYTES + ReplayWindow.BYTES),
    /** The frequency on which a receiver's pairing window is open. */
    BEACON(7, Short.BYTES, Short.BYTES);

    public static final int HEADER_BYTES = 1 + Short.BYTES;

    private static final RecordType[] BY_CODE = values();

    private final int code;
    private final int minBytes;
    private final int maxBytes;

    RecordType(int code, int minBytes, int maxBytes) {
        this.code = code;
        this.minBytes = minBytes;
        this.maxBytes = maxBytes;
    }

    static RecordType of(int code, int length) {
        RecordType type = code < BY_CODE.length ? BY_CODE[code] : UNKNOWN;
        return length >= type.minBytes && length <= type.maxBytes ? type : UNKNOWN;
    }

    /** Writes the header of a record whose value follows. */
    public ByteBuffer begin(ByteBuffer body, int length) {
        return body.put((byte) code).putShort((short) length);
    }

    /** Writes the header of a record of a fixed size. */
    public ByteBuffer begin(ByteBuffer body) {
        return begin(body, minBytes);
    }

    /** Whether the body has room for the smallest record of this type. */
    public boolean fitsIn(ByteBuffer body) {
        return body.remaining() >= HEADER_BYTES + minBytes;
    }
}
