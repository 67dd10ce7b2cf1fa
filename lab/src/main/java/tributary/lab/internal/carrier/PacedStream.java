package tributary.lab.internal.carrier;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.FutureTask;
import tributary.lab.internal.flight.Wait;
import tributary.lab.internal.hosts.Host;

/** Datagrams at an even rate from one host to another, each timed. */
final class PacedStream {
    /** An RTP packet of video. It is what the rate counts. */
    private static final int PAYLOAD_BYTES = 1400;

    /** With the headers of WFB-ng and the relay link, and as many bytes as batman-adv's would take. */
    private static final int DATAGRAM_BYTES = 1472;

    private static final int PORT = 5600;
    private static final int SILENCE_MS = 1000;

    /** The sender waits for a path that has stalled, so a busy machine lowers the rate and does not fill a queue. */
    private static final int MAX_AHEAD = 48;

    record Outcome(int sent, int missed, int duplicated, double mbitPerS, double p50Ms, double p99Ms) {}

    private final long[] delaysNs;
    private final long intervalNs;
    private volatile int highestHeard;
    private volatile boolean isSending = true;
    private int duplicated;

    private PacedStream(double mbitPerS, Duration duration) {
        intervalNs = (long) (PAYLOAD_BYTES * 8_000 / mbitPerS);
        delaysNs = new long[(int) (duration.toNanos() / intervalNs)];
    }

    static Outcome run(Host from, Host to, String address, double mbitPerS, Duration duration) throws IOException {
        var stream = new PacedStream(mbitPerS, duration);
        try (DatagramSocket in = to.inside().call(() -> new DatagramSocket(PORT));
                DatagramSocket out = from.inside().call(DatagramSocket::new)) {
            in.setReceiveBufferSize(4 << 20);
            in.setSoTimeout(SILENCE_MS);
            var receiving = new FutureTask<>(() -> stream.receive(in));
            to.inside().executor().execute(receiving);
            long tookNs = stream.send(out, new InetSocketAddress(address, PORT));
            return stream.outcome(to.inside().call(receiving::get), tookNs);
        }
    }

    private long send(DatagramSocket socket, InetSocketAddress target) throws IOException {
        ByteBuffer payload = ByteBuffer.allocate(DATAGRAM_BYTES);
        var packet = new DatagramPacket(payload.array(), DATAGRAM_BYTES, target);
        long startNs = System.nanoTime();
        try {
            for (int number = 0; number < delaysNs.length; number++) {
                Wait.sleep(Duration.ofNanos(startNs + number * intervalNs - System.nanoTime()));
                awaitRoomFor(number);
                payload.putInt(0, number).putLong(Integer.BYTES, System.nanoTime());
                socket.send(packet);
            }
            return System.nanoTime() - startNs;
        } finally {
            isSending = false;
        }
    }

    private void awaitRoomFor(int number) throws IOException {
        long giveUpNs = System.nanoTime() + Duration.ofSeconds(30).toNanos();
        while (number - highestHeard > MAX_AHEAD) {
            if (System.nanoTime() - giveUpNs > 0) {
                throw new IOException("nothing has arrived since datagram " + highestHeard);
            }
            Wait.sleep(Duration.ofNanos(intervalNs));
        }
    }

    /** Returns how many different ones came. */
    private int receive(DatagramSocket socket) throws IOException {
        ByteBuffer payload = ByteBuffer.allocate(DATAGRAM_BYTES);
        var packet = new DatagramPacket(payload.array(), DATAGRAM_BYTES);
        int count = 0;
        while (count < delaysNs.length) {
            try {
                socket.receive(packet);
            } catch (SocketTimeoutException silence) {
                if (isSending) {
                    continue;
                }
                break;
            }
            int number = payload.getInt(0);
            if (delaysNs[number] == 0) {
                delaysNs[number] = System.nanoTime() - payload.getLong(Integer.BYTES);
                highestHeard = Math.max(highestHeard, number);
                count++;
            } else {
                duplicated++;
            }
        }
        return count;
    }

    private Outcome outcome(int arrived, long tookNs) {
        long[] sorted =
                Arrays.stream(delaysNs).filter(delay -> delay > 0).sorted().toArray();
        return new Outcome(
                delaysNs.length,
                delaysNs.length - arrived,
                duplicated,
                arrived * PAYLOAD_BYTES * 8_000.0 / tookNs,
                sorted[arrived / 2] / 1e6,
                sorted[arrived * 99 / 100] / 1e6);
    }
}
