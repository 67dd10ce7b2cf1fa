package tributary.dataplane.internal.loop;

import java.nio.ByteBuffer;
import tributary.dataplane.internal.net.BatchSender;
import tributary.dataplane.internal.net.Socket;
import tributary.dataplane.internal.net.SourceAddress;
import tributary.dataplane.internal.relay.ReplyAddress;
import tributary.dataplane.internal.report.Drops;

/** The sending side of the socket that the relay link runs on, at either end. */
public final class MeshSocket {
    private final Socket socket;
    private final BatchSender batchSender;
    private final Drops drops;
    private final InHand inHand = new InHand();
    private long shed;
    private long failed;

    MeshSocket(Socket socket, Drops drops) {
        this.socket = socket;
        this.batchSender = BatchSender.shedding(socket);
        this.drops = drops;
    }

    ReplyAddress.Current addressOf(SourceAddress sender) {
        inHand.sender = sender;
        return inHand;
    }

    ReplyAddress addressOf(byte[] name, String host) {
        return new Kept(name, host);
    }

    void setUrgent(boolean isUrgent) {
        socket.setUrgent(isUrgent);
    }

    /** Sends what it can, and says whether any is left. */
    boolean flush() {
        batchSender.flush();
        drops.add(Drops.Reason.SEND_SHED, batchSender.shed() - shed);
        drops.add(Drops.Reason.SEND_FAILED, batchSender.failed() - failed);
        shed = batchSender.shed();
        failed = batchSender.failed();
        return batchSender.isBackedUp();
    }

    private final class Kept implements ReplyAddress {
        private final byte[] name;
        private final String host;

        Kept(byte[] name, String host) {
            this.name = name;
            this.host = host;
        }

        @Override
        public void send(ByteBuffer datagram) {
            batchSender.add(name, datagram.array(), 0, datagram.limit());
        }

        @Override
        public String host() {
            return host;
        }
    }

    private final class InHand implements ReplyAddress.Current {
        private SourceAddress sender = new SourceAddress();

        @Override
        public ReplyAddress keep(ReplyAddress kept) {
            return kept instanceof Kept same && sender.is(same.name) ? kept : new Kept(sender.keep(), host());
        }

        @Override
        public void send(ByteBuffer datagram) {
            batchSender.add(sender.keep(), datagram.array(), 0, datagram.limit());
        }

        @Override
        public String host() {
            return sender.address().getAddress().getHostAddress();
        }
    }
}
