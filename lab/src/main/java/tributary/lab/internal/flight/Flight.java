package tributary.lab.internal.flight;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import tributary.node.internal.demo.Fading;
import tributary.protocol.internal.air.DroneReceiver;
import tributary.protocol.wfb.ChannelId;
import tributary.protocol.wfb.LinkKeys;
import tributary.protocol.wfb.Transmitter;

/** A drone that sends at an even pace to some radios, and a scorer of what comes out. Every radio hears the announcements, so that no figure depends on luck with them. */
public final class Flight implements AutoCloseable {
    static final int CHANNEL_ID = ChannelId.of(ChannelId.DEFAULT_LINK_ID, 0);

    private static final int MAX_DATAGRAM_BYTES = 4096;

    private final LinkKeys keys = LinkKeys.generate();
    private final DeliveryLog deliveries = new DeliveryLog();
    private final CommandLog commands = new CommandLog();
    private final DroneReceiver uplink =
            new DroneReceiver(keys.drone(), ChannelId.of(ChannelId.DEFAULT_LINK_ID, 144), commands::onArrival);
    private final List<Radio> radios = new CopyOnWriteArrayList<>();

    private final Random random;
    private final TestVideo video;
    private final DatagramChannel output;
    private final Thread drone = new Thread(this::transmit, "drone");
    private volatile boolean flying = true;
    private boolean announcing;
    private long fragments;

    /** Binds the channel to the loopback port where the video is to come out. */
    public Flight(DatagramChannel output, int outputPort, double mbitPerS, long seed) throws IOException {
        random = new Random(seed);
        video = new TestVideo(mbitPerS);
        this.output = output;
        output.setOption(StandardSocketOptions.SO_RCVBUF, 16 << 20);
        output.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), outputPort));
    }

    /** Adds a radio. It hears everything until it is given a loss, which comes in runs of {@code meanRun}. */
    public Radio addRadio(Feed feed, double meanRun) {
        var radio = new Radio(1 << radios.size(), feed, new Fading(random.nextLong(), meanRun));
        radio.connect(this::hear, new Random(radio.bit()));
        radios.add(radio);
        return radio;
    }

    public void takeOff() {
        for (Thread thread : List.of(new Thread(this::score, "scorer"), drone)) {
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** What makes {@code wfb_rx} or {@code tributary rx} combine this flight. */
    public static List<String> aggregatorFlags(int port, Path key, int outputPort) {
        return List.of(
                "-a",
                "" + port,
                "-K",
                key.toString(),
                "-u",
                "" + outputPort,
                "-i",
                "" + ChannelId.DEFAULT_LINK_ID,
                "-R",
                "4194304");
    }

    /** Scores all since a mark against all radios, after a second for it to come out. Throws if any output was faulty. */
    public DeliveryLog.Score scoreSince(long from) throws IOException {
        long to = deliveries.mark();
        Wait.sleep(Duration.ofSeconds(1));
        if (!deliveries.errors().equals(DeliveryLog.Errors.NONE)) {
            throw new IOException("the output was faulty: " + deliveries.errors());
        }
        return deliveries.score(from, to, DeliveryLog.ALL_RADIOS);
    }

    public static int payloadBytes() {
        return TestVideo.PACKET_BYTES;
    }

    public byte[] groundKey() {
        return keys.ground().bytes();
    }

    public DeliveryLog deliveries() {
        return deliveries;
    }

    /** The commands that reach the drone, which only {@code air:} radios can send it. */
    public CommandLog commands() {
        return commands;
    }

    public int fragmentsPerS() {
        return video.packetsPerS() * DeliveryLog.N / DeliveryLog.K;
    }

    @Override
    public void close() throws IOException {
        flying = false;
        try {
            drone.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        output.close();
        for (Radio radio : radios) {
            radio.close();
        }
    }

    private void transmit() {
        var transmitter = new Transmitter(
                keys.drone(), 0, CHANNEL_ID, DeliveryLog.K, DeliveryLog.N, new Random(1), this::broadcast);
        long intervalNs = SECONDS.toNanos(1) / video.packetsPerS();
        for (long dueNs = System.nanoTime(); flying; dueNs += intervalNs) {
            // After a stall of this thread, go on at the usual pace: a burst would be the lab's fault, not the node's.
            dueNs = Math.max(dueNs, System.nanoTime() - 16 * intervalNs);
            LockSupport.parkNanos(dueNs - System.nanoTime());
            if (deliveries.mark() % video.packetsPerS() == 0) {
                announcing = true;
                transmitter.announce();
                announcing = false;
            }
            byte[] payload = video.packet(deliveries.mark());
            deliveries.recordSent(System.nanoTime());
            transmitter.send(payload, 0, payload.length);
        }
    }

    private void broadcast(byte[] packet, int length) {
        int heardBy = 0;
        for (Radio radio : radios) {
            if (announcing || radio.hearsNext()) {
                heardBy |= radio.bit();
                try {
                    radio.deliver(packet, length);
                } catch (IOException e) {
                    rethrowUnlessLanded(e);
                }
            }
        }
        if (!announcing) {
            deliveries.recordHeard(fragments++, heardBy);
        }
    }

    private synchronized void hear(byte[] frame) {
        uplink.hear(frame);
    }

    private void score() {
        var buffer = ByteBuffer.allocate(MAX_DATAGRAM_BYTES);
        try {
            while (flying) {
                output.receive(buffer.clear());
                long nowNs = System.nanoTime();
                long latest = deliveries.mark() - 1;
                // The latest payload with this RTP sequence number; anything older is wrong in any case.
                long number = latest - ((latest - buffer.getShort(2)) & 0xffff);
                boolean intact = number >= 0
                        && Arrays.equals(video.packet(number), Arrays.copyOf(buffer.array(), buffer.position()));
                deliveries.recordOut(number, intact, nowNs);
            }
        } catch (IOException e) {
            rethrowUnlessLanded(e);
        }
    }

    private void rethrowUnlessLanded(IOException failure) {
        if (flying) {
            throw new UncheckedIOException(failure);
        }
    }
}
