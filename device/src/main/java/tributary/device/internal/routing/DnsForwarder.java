package tributary.device.internal.routing;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.dataplane.internal.support.DatagramPort;
import tributary.dataplane.internal.support.Threads;

/** Passes DNS messages, unread, to the first of its servers that answers: by UDP, and by TCP for long answers. */
final class DnsForwarder implements AutoCloseable {
    /** Above 1023, since the service may not bind port 53. */
    static final int PORT = 5853;

    private static final Logger LOG = LoggerFactory.getLogger(DnsForwarder.class);
    private static final int HEADER_BYTES = 12;
    private static final int MAX_DATAGRAM_BYTES = 4096;
    private static final int IS_ANSWER = 0x80;
    private static final int THREADS = 16;

    /** A header with no question, and its refusal as malformed. It needs no server, so it shows that a forwarder runs. */
    private static final byte[] PROBE = new byte[HEADER_BYTES];

    private static final byte[] PROBE_ANSWER = {0, 0, (byte) IS_ANSWER, 1, 0, 0, 0, 0, 0, 0, 0, 0};
    private static final int PROBE_TIMEOUT_MS = 300;

    private final Supplier<List<InetSocketAddress>> servers;
    private final int timeoutMs;
    private final DatagramPort udp;
    private final ServerSocket tcp;
    private final ThreadPoolExecutor workers = new ThreadPoolExecutor(
            THREADS, THREADS, 10, TimeUnit.SECONDS, new ArrayBlockingQueue<>(THREADS), Threads.named("dns-query"));

    /** Each server gets {@code timeoutMs} to answer. */
    DnsForwarder(InetSocketAddress local, Supplier<List<InetSocketAddress>> servers, int timeoutMs) throws IOException {
        this.servers = servers;
        this.timeoutMs = timeoutMs;
        udp = new DatagramPort("dns", local);
        try {
            tcp = new ServerSocket(udp.port(), THREADS, local.getAddress());
        } catch (IOException e) {
            udp.close();
            throw e;
        }
        workers.allowCoreThreadTimeOut(true);
        udp.listen(this::onDatagram);
        Threads.named("dns-tcp").newThread(this::accept).start();
    }

    static boolean runsAt(InetSocketAddress address) {
        return askByUdp(PROBE, address, PROBE_TIMEOUT_MS).isPresent();
    }

    int port() {
        return udp.port();
    }

    @Override
    public void close() {
        udp.close();
        closeQuietly(tcp);
        workers.shutdown();
    }

    private void onDatagram(byte[] query, InetSocketAddress asker) {
        if (Arrays.equals(query, PROBE)) {
            udp.send(PROBE_ANSWER, asker);
        } else if (query.length > HEADER_BYTES && (query[2] & IS_ANSWER) == 0) {
            submit(() -> servers.get().stream()
                    .flatMap(server -> askByUdp(query, server, timeoutMs).stream())
                    .findFirst()
                    .ifPresent(answer -> udp.send(answer, asker)));
        }
    }

    /** A socket of its own gives each query a port that a forger must guess. */
    private static Optional<byte[]> askByUdp(byte[] query, InetSocketAddress server, int timeoutMs) {
        try (var socket = new DatagramSocket()) {
            socket.connect(server);
            socket.setSoTimeout(timeoutMs);
            socket.send(new DatagramPacket(query, query.length));
            var answer = new DatagramPacket(new byte[MAX_DATAGRAM_BYTES], MAX_DATAGRAM_BYTES);
            socket.receive(answer);
            return Optional.of(Arrays.copyOf(answer.getData(), answer.getLength()));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private void accept() {
        try {
            while (true) {
                Socket asker = tcp.accept();
                if (!submit(() -> serve(asker))) {
                    closeQuietly(asker);
                }
            }
        } catch (IOException e) {
            LOG.debug("DNS by TCP has ended: {}", e.toString());
        }
    }

    private void serve(Socket asker) {
        try (asker) {
            asker.setSoTimeout(timeoutMs);
            while (!tcp.isClosed()) {
                byte[] query = readMessage(asker);
                asker.getOutputStream().write(askByTcp(query));
            }
        } catch (IOException e) {
            LOG.debug("A DNS connection has ended: {}", e.toString());
        }
    }

    private byte[] askByTcp(byte[] query) throws IOException {
        var failure = new IOException("no name server answers");
        for (InetSocketAddress server : servers.get()) {
            try (var socket = new Socket(Proxy.NO_PROXY)) {
                socket.connect(server, timeoutMs);
                socket.setSoTimeout(timeoutMs);
                socket.getOutputStream().write(query);
                return readMessage(socket);
            } catch (IOException e) {
                failure.addSuppressed(e);
            }
        }
        throw failure;
    }

    /** With the length that precedes it. */
    private static byte[] readMessage(Socket socket) throws IOException {
        var in = new DataInputStream(socket.getInputStream());
        int length = in.readUnsignedShort();
        byte[] message = ByteBuffer.allocate(Short.BYTES + length)
                .putShort((short) length)
                .array();
        in.readFully(message, Short.BYTES, length);
        return message;
    }

    /** A query that finds no room is dropped, and its resolver asks again. */
    private boolean submit(Runnable work) {
        try {
            workers.execute(work);
            return true;
        } catch (RejectedExecutionException full) {
            return false;
        }
    }

    private static void closeQuietly(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.debug("Cannot close a DNS socket", e);
        }
    }
}
