package tributary.actors.internal.relay;

import java.nio.ByteBuffer;

/** Where a datagram came from, as a way to answer it. */
public interface Address {
    void send(ByteBuffer datagram);

    String host();

    /** The sender of the datagram in hand, which is valid only while that is. */
    interface Current extends Address {
        /** Returns {@code kept} if it is the same address, and otherwise a copy that stays valid. */
        Address keep(Address kept);
    }

    /** The address of a relay that has not been heard from. */
    Address NOWHERE = new Address() {
        @Override
        public void send(ByteBuffer datagram) {}

        @Override
        public String host() {
            return "";
        }
    };
}
