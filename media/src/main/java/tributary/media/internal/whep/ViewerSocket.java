package tributary.media.internal.whep;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.bouncycastle.tls.DatagramTransport;
import org.jspecify.annotations.Nullable;
import tributary.media.internal.broadcast.PacketHistory;
import tributary.media.internal.broadcast.ViewerCounts;
import tributary.protocol.internal.stun.BindingRequest;

/**
 * One viewer's UDP socket, as an ICE-lite agent (RFC 8445): it answers the viewer's checks, and talks only to addresses
 * that passed one. To its reader it shows the DTLS datagrams alone. No two viewers share a socket, so packets stuck on
 * their way to one fill nobody else's buffer.
 */
final class ViewerSocket implements DatagramTransport {
    private static final int MAX_DATAGRAM_BYTES = 1500;
    private static final int MAX_CHECKED_PATHS = 8;
    private static final int SEND_BUFFER_BYTES = 1 << 20;

    private record Credentials(String username, String password) {}

    private final DatagramChannel channel;
    private final Selector selector;
    private final Predicate<InetAddress> admitted;
    private final Duration timeout;
    private final ViewerCounts counts;
    private final ByteBuffer in = ByteBuffer.allocate(MAX_DATAGRAM_BYTES);
    private final Deque<InetSocketAddress> checked = new ArrayDeque<>();
    private Predicate<ByteBuffer> controlReader = packet -> false;
    private long lastHeardNs = System.nanoTime();
    private volatile @Nullable InetSocketAddress viewer;
    private volatile @Nullable Credentials credentials;
    private volatile boolean interrupted;

    /** Takes over a bound channel. Reading fails once the viewer has been silent for {@code patience}. */
    ViewerSocket(DatagramChannel channel, Predicate<InetAddress> admitted, Duration timeout, ViewerCounts counts)
            throws IOException {
        this.channel = channel;
        this.admitted = admitted;
        this.timeout = timeout;
        this.counts = counts;
        channel.setOption(StandardSocketOptions.SO_SNDBUF, SEND_BUFFER_BYTES).configureBlocking(false);
        this.selector = Selector.open();
        channel.register(selector, SelectionKey.OP_READ);
    }

    /** Checks must be signed so from now on. The video keeps its path until one of them chooses another. */
    void expect(String username, String password) {
        credentials = new Credentials(username, password);
    }

    /** Names who gets the SRTCP packets, on the reading thread, and says whether each was sound. */
    void onControl(Predicate<ByteBuffer> reader) {
        controlReader = reader;
    }

    @Override
    public int receive(byte[] buffer, int offset, int length, int waitMillis) throws IOException {
        long deadlineNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(waitMillis);
        while (!interrupted) {
            long nowNs = System.nanoTime();
            if (nowNs - lastHeardNs > timeout.toNanos()) {
                throw new IOException("silent for " + timeout.toSeconds() + " s");
            }
            InetSocketAddress from = (InetSocketAddress) channel.receive(in.clear());
            if (from != null && isDtlsAfterSorting(from)) {
                int size = Math.min(in.limit(), length);
                in.get(0, buffer, offset, size);
                return size;
            }
            long leftMs = TimeUnit.NANOSECONDS.toMillis(deadlineNs - nowNs);
            if (leftMs <= 0) {
                break;
            }
            if (from == null) {
                selector.select(key -> {}, leftMs);
            }
        }
        if (interrupted) {
            // After any other exception DTLS would report a failure to the viewer, and not an orderly close.
            throw new InterruptedIOException("the session was ended");
        }
        return -1;
    }

    /** Tells the protocols apart by their first byte (RFC 7983), and deals with all but DTLS. */
    private boolean isDtlsAfterSorting(InetSocketAddress from) {
        int first = in.flip().hasRemaining() ? in.get(0) & 0xff : -1;
        if (first == 0) {
            answerCheck(from);
        } else if (first >= 20 && first <= 63 && checked.contains(from)) {
            return true;
        } else if (first >= 128 && first <= 191 && checked.contains(from) && controlReader.test(in)) {
            lastHeardNs = System.nanoTime();
        } else {
            counts.refusedDatagrams.increment();
        }
        return false;
    }

    private void answerCheck(InetSocketAddress from) {
        Optional<BindingRequest> request = Optional.ofNullable(credentials)
                .flatMap(expected -> BindingRequest.read(in.array(), in.limit(), expected.username, expected.password));
        if (request.isEmpty() || !(checked.contains(from) || admitted.test(from.getAddress()))) {
            counts.refusedDatagrams.increment();
            return;
        }
        lastHeardNs = System.nanoTime();
        if (!checked.remove(from) && checked.size() == MAX_CHECKED_PATHS) {
            checked.removeFirst();
        }
        checked.addLast(from);
        if (viewer == null || request.get().nominates()) {
            viewer = from;
        }
        send(ByteBuffer.wrap(request.get().answer(from)), from);
    }

    /** The answer is false if the socket has no room now. A packet that the network refuses is lost like any other. */
    boolean send(ByteBuffer packet) {
        InetSocketAddress to = viewer;
        return to != null && send(packet, to);
    }

    private boolean send(ByteBuffer packet, InetSocketAddress to) {
        try {
            return channel.send(packet, to) > 0;
        } catch (IOException e) {
            counts.failedSends.increment();
            return true;
        }
    }

    @Override
    public void send(byte[] buffer, int offset, int length) {
        send(ByteBuffer.wrap(buffer, offset, length));
    }

    @Override
    public int getReceiveLimit() {
        return MAX_DATAGRAM_BYTES;
    }

    @Override
    public int getSendLimit() {
        return PacketHistory.MAX_PACKET_BYTES;
    }

    /** Makes this and every later read fail. For any thread. */
    void interrupt() {
        interrupted = true;
        selector.wakeup();
    }

    boolean interrupted() {
        return interrupted;
    }

    @Override
    public void close() {
        try (channel) {
            selector.close();
        } catch (IOException e) {
            // Nothing is left to do with a socket that will not close.
        }
    }
}
