package tributary.dataplane.internal.net;

import java.io.IOException;
import java.nio.ByteBuffer;
import tributary.dataplane.internal.support.ErrorCounter;

/** Receives datagrams many to a system call. One serves all the sockets of a thread. */
public final class BatchReceiver {
    /** The largest WFB-ng packet under a radiotap header. A longer datagram arrives cut, and then fails its checks. */
    static final int MAX_DATAGRAM_BYTES = 4608;

    public static final int SLOTS = 64;

    /** Takes a datagram: a heap buffer from index 0, valid only during the call. */
    public interface Handler {
        void onDatagram(ByteBuffer datagram, SourceAddress sender, long nowNs);
    }

    private final Batch batch = new Batch(SLOTS, MAX_DATAGRAM_BYTES);
    private final ByteBuffer datagram = ByteBuffer.allocate(MAX_DATAGRAM_BYTES);
    private final SourceAddress sender = new SourceAddress();

    private final ErrorCounter errors = new ErrorCounter("The packet loop");

    ErrorCounter errors() {
        return errors;
    }

    /** Hands over one batch of what has arrived, without waiting, and returns how many that was. */
    public int drain(Socket socket, Handler handler, long nowNs) throws IOException {
        int count = Libc.recvmmsg(socket.fd(), batch.addressOf(0), SLOTS, Libc.MSG_DONTWAIT, 0);
        if (count < 0) {
            int errno = Libc.errno();
            if (errno == Libc.EAGAIN || errno == Libc.EINTR) {
                return 0;
            }
            throw new IOException(Libc.strerror(errno));
        }
        for (int slot = 0; slot < count; slot++) {
            batch.takeName(slot, sender.name);
            try {
                handler.onDatagram(datagram.clear().limit(batch.take(slot, datagram.array())), sender, nowNs);
            } catch (RuntimeException e) {
                errors.record(e);
            }
        }
        return count;
    }
}
