package tributary.actors.internal.transport;

import java.nio.ByteBuffer;
import tributary.actors.internal.combine.Drops;
import tributary.actors.internal.net.Outbox;
import tributary.actors.internal.net.Sender;
import tributary.actors.internal.net.Socket;
import tributary.actors.internal.relay.Address;

/** The sending side of the socket that the relay link runs on, at either end. */
final class MeshSocket {
    private final Outbox outbox;
    private final Drops drops;
    private final InHand inHand = new InHand();
    private long shed;
    private long failed;

    MeshSocket(Socket socket, Drops drops) {
        this.outbox = Outbox.shedding(socket);
        this.drops = drops;
    }

    Address.Current addressOf(Sender sender) {
        inHand.sender = sender;
        return inHand;
    }

    Address addressOf(byte[] name, String host) {
        return new Kept(name, host);
    }

    /** Sends what it can, and says whether any is left. */
    boolean flush() {
        outbox.flush();
        drops.add(Drops.Reason.SEND_SHED, outbox.shed() - shed);
        drops.add(Drops.Reason.SEND_FAILED, outbox.failed() - failed);
        shed = outbox.shed();
        failed = outbox.failed();
        return outbox.isBackedUp();
    }

    private final class Kept implements Address {
        private final byte[] name;
        private final String host;

        Kept(byte[] name, String host) {
            this.name = name;
            this.host = host;
        }

        @Override
        public void send(ByteBuffer datagram) {
            outbox.add(name, datagram.array(), 0, datagram.limit());
        }

        @Override
        public String host() {
            return host;
        }
    }

    private final class InHand implements Address.Current {
        private Sender sender = new Sender();

        @Override
        public Address keep(Address kept) {
            return kept instanceof Kept same && sender.is(same.name) ? kept : new Kept(sender.keep(), host());
        }

        @Override
        public void send(ByteBuffer datagram) {
            outbox.add(sender.keep(), datagram.array(), 0, datagram.limit());
        }

        @Override
        public String host() {
            return sender.address().getAddress().getHostAddress();
        }
    }
}
