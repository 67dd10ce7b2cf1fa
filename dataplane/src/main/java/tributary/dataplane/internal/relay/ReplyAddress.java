package tributary.dataplane.internal.relay;

import java.nio.ByteBuffer;

/** Where a datagram came from, as a way to answer it. */
public interface ReplyAddress {
    void send(ByteBuffer datagram);

    String host();

    /** The sender of the datagram in hand, which is valid only while that is. */
    interface Current extends ReplyAddress {
        /** Returns {@code kept} if it is the same address, and otherwise a copy that stays valid. */
        ReplyAddress keep(ReplyAddress kept);
    }

    /** The address of a relay that has not been heard from. */
    ReplyAddress NOWHERE = new ReplyAddress() {
        @Override
        public void send(ByteBuffer datagram) {}

        @Override
        public String host() {
            return "";
        }
    };
}
