package tributary.lab.internal.viewers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.RtpPacket;
import tributary.protocol.wfb.ChannelId;
import tributary.protocol.wfb.DroneKey;
import tributary.protocol.wfb.ForwardHeader;
import tributary.protocol.wfb.Transmitter;

/** Sends video at 60 pictures a second to a node's {@code udp:} radio, and times each payload from there to its UDP output. */
public final class DelayProbe implements AutoCloseable {
    /** The delays of the payloads that came out, and how many were sent. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Delays(long[] sortedNs, int sent) {
        public double percentileMs(double percent) {
            return sortedNs.length == 0 ? Double.NaN : sortedNs[(int) ((sortedNs.length - 1) * percent / 100)] / 1e6;
        }

        public int lost() {
            return sent - sortedNs.length;
        }

        public Delays plus(Delays more) {
            return new Delays(
                    LongStream.concat(LongStream.of(sortedNs), LongStream.of(more.sortedNs))
                            .sorted()
                            .toArray(),
                    sent + more.sent);
        }
    }

    private final DatagramChannel air = DatagramChannel.open();
    private final DatagramChannel output = DatagramChannel.open();
    /** By RTP sequence number. */
    private final AtomicLongArray sentNs = new AtomicLongArray(1 << 16);

    private final ByteBuffer datagram = ByteBuffer.allocateDirect(4096);
    private final byte[] heard = new byte[ForwardHeader.BYTES];
    private final InetSocketAddress radio;
    private final Transmitter transmitter;
    private List<byte[]> second;
    private LongStream.Builder delays = LongStream.builder();
    private int sequence;
    private int pictures;

    public DelayProbe(InetAddress local, InetSocketAddress radio, DroneKey key, int mbps) throws IOException {
        this.radio = radio;
        second = ProbeVideo.noise(mbps);
        new ForwardHeader().write(heard, 0);
        air.bind(new InetSocketAddress(local, 0));
        output.setOption(StandardSocketOptions.SO_RCVBUF, 4 << 20).bind(new InetSocketAddress(local, 0));
        int channel = ChannelId.of(ChannelId.DEFAULT_LINK_ID, 0);
        transmitter = new Transmitter(key, 0, channel, 8, 12, new SecureRandom(), this::forward);
        Thread listener = new Thread(this::listen, "delay-probe");
        listener.setDaemon(true);
        listener.start();
    }

    /** What to give the node as {@code --output}. */
    public String output() {
        return output.socket().getLocalAddress().getHostAddress() + ":"
                + output.socket().getLocalPort();
    }

    /** Sends this second of video from now on, over and over. */
    void film(List<byte[]> packets) {
        second = packets;
    }

    /** Sends evenly for that long, as a radio does, so that packets also come while viewers are being served. */
    public Delays measure(Duration length) throws InterruptedException {
        takeDelays();
        int perSecond = second.size();
        int packets = (int) length.toSeconds() * perSecond;
        long startNs = System.nanoTime();
        for (int i = 0; i < packets; i++) {
            LockSupport.parkNanos(startNs + TimeUnit.SECONDS.toNanos(i) / perSecond - System.nanoTime());
            if (i % perSecond == 0) {
                transmitter.announce();
            }
            send(second.get(i % perSecond));
        }
        Thread.sleep(200);
        return new Delays(takeDelays().build().sorted().toArray(), packets);
    }

    private void send(byte[] packet) {
        boolean last = packet[1] < 0;
        int timestamp = pictures * (Frame.TICKS_PER_SECOND / ProbeVideo.PICTURES_PER_SECOND);
        pictures += last ? 1 : 0;
        RtpPacket.writeHeader(ByteBuffer.wrap(packet), last, 96, sequence, timestamp, 1);
        sentNs.set(sequence++ & 0xffff, System.nanoTime());
        transmitter.send(packet, 0, packet.length);
    }

    private void forward(byte[] packet, int length) {
        try {
            air.send(datagram.clear().put(heard).put(packet, 0, length).flip(), radio);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void listen() {
        ByteBuffer in = ByteBuffer.allocateDirect(RtpPacket.HEADER_BYTES);
        try {
            while (output.receive(in.clear()) != null) {
                addDelay(System.nanoTime() - sentNs.get(in.getChar(2)));
            }
        } catch (IOException e) {
            // Closed.
        }
    }

    private synchronized void addDelay(long ns) {
        delays.add(ns);
    }

    private synchronized LongStream.Builder takeDelays() {
        LongStream.Builder taken = delays;
        delays = LongStream.builder();
        return taken;
    }

    @Override
    public void close() throws IOException {
        try (output) {
            air.close();
        }
    }
}
