package tributary.protocol.internal.carrier;

import java.nio.ByteBuffer;

/** Walks through the records of a body, allocating nothing. A record that is cut short ends the walk. */
public final class RecordCursor {
    private final ByteBuffer body;
    private RecordType type = RecordType.UNKNOWN;
    private int offset;
    private int length;

    /** {@code body} is what {@link CarrierSession#open} fills. */
    public RecordCursor(ByteBuffer body) {
        this.body = body;
    }

    public long destination() {
        return CarrierFrame.macAt(body, 0);
    }

    /** Goes before the first record. */
    public void rewind() {
        offset = CarrierFrame.MAC_BYTES;
        length = 0;
    }

    public boolean next() {
        int header = offset + length;
        offset = header + RecordType.HEADER_BYTES;
        if (offset > body.limit()) {
            return false;
        }
        length = Short.toUnsignedInt(body.getShort(header + 1));
        type = RecordType.of(Byte.toUnsignedInt(body.get(header)), length);
        return length <= body.limit() - offset;
    }

    public RecordType type() {
        return type;
    }

    /** Where the value begins in the body. */
    public int offset() {
        return offset;
    }

    public int length() {
        return length;
    }
}
