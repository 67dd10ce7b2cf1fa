package tributary.lab.internal.viewers;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.bouncycastle.tls.DatagramTransport;
import tributary.protocol.internal.stun.BindingRequest;

/** A viewer's socket: it sends the connectivity checks, counts video, and shows its reader only DTLS. */
final class ViewerLink implements DatagramTransport, Closeable {
    private static final long CHECK_EVERY_NS = TimeUnit.MILLISECONDS.toNanos(500);
    private static final int DATAGRAM_BYTES = 1500;

    private final DatagramChannel channel = DatagramChannel.open();
    private final InetSocketAddress node;
    private final String username;
    private final String password;
    private final ByteBuffer in = ByteBuffer.allocateDirect(DATAGRAM_BYTES);
    private final AtomicLong packets = new AtomicLong();
    private long checkDueNs = System.nanoTime();

    ViewerLink(InetAddress local, InetSocketAddress node, String username, String password) throws IOException {
        this.node = node;
        this.username = username;
        this.password = password;
        channel.setOption(StandardSocketOptions.SO_RCVBUF, 1 << 20)
                .bind(new InetSocketAddress(local, 0))
                .configureBlocking(false);
        checkIfDue();
    }

    void checkIfDue() throws IOException {
        if (System.nanoTime() - checkDueNs >= 0) {
            checkDueNs = System.nanoTime() + CHECK_EVERY_NS;
            byte[] transaction = new byte[12];
            ThreadLocalRandom.current().nextBytes(transaction);
            channel.send(ByteBuffer.wrap(BindingRequest.write(transaction, username, password)), node);
        }
    }

    /** Reads what has come, up to a DTLS datagram. The answer is whether there was one. */
    boolean drain() throws IOException {
        while (channel.receive(in.clear()) != null) {
            int first = in.flip().get(0) & 0xff;
            if (first >= 128) {
                packets.incrementAndGet();
            } else if (first >= 20) {
                return true;
            }
        }
        return false;
    }

    long packets() {
        return packets.get();
    }

    @Override
    public int receive(byte[] buffer, int offset, int length, int waitMillis) throws IOException {
        for (int waited = 0; waited < waitMillis; waited++) {
            checkIfDue();
            if (drain()) {
                int size = Math.min(length, in.limit());
                in.get(buffer, offset, size);
                return size;
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
        return -1;
    }

    @Override
    public void send(byte[] buffer, int offset, int length) throws IOException {
        channel.send(ByteBuffer.wrap(buffer, offset, length), node);
    }

    @Override
    public int getReceiveLimit() {
        return DATAGRAM_BYTES;
    }

    @Override
    public int getSendLimit() {
        return 1200;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
