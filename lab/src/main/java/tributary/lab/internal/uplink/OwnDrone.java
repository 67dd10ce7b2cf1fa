package tributary.lab.internal.uplink;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import tributary.dataplane.internal.net.PacketLoop;
import tributary.dataplane.internal.net.PacketSockets;
import tributary.dataplane.internal.net.Socket;
import tributary.dataplane.internal.net.TunDevice;
import tributary.dataplane.internal.net.UdpInput;
import tributary.dataplane.internal.support.Interval;
import tributary.dataplane.internal.uplink.Uplink;
import tributary.lab.internal.hosts.Namespace;
import tributary.protocol.internal.air.DroneReceiver;
import tributary.protocol.internal.air.InjectedFrame;
import tributary.protocol.internal.air.Modulation;
import tributary.protocol.internal.air.TunnelPayload;
import tributary.protocol.wfb.AirFrame;
import tributary.protocol.wfb.ChannelId;
import tributary.protocol.wfb.DroneKey;
import tributary.protocol.wfb.Transmitter;

/** A drone made of Tributary's own parts, on WFB-ng's radio ports, so that tests need no stock programs. */
final class OwnDrone implements Drone {
    private static final Modulation MODULATION = new Modulation(1, 20, false, false, false);
    private static final Duration TURN = Duration.ofMillis(100);

    private final Socket radio;
    private final TunDevice tun;
    private final InjectedFrame frames = new InjectedFrame();
    private final Downlink video;
    private final Downlink mavlink;
    private final Downlink tunnel;
    private final PacketLoop uplink;
    private final CompletableFuture<Void> threads;
    private volatile boolean isFlying = true;

    OwnDrone(Namespace inside, DroneKey key, Consumer<byte[]> onCommands) throws IOException {
        radio = inside.call(
                () -> PacketSockets.openForPrefix(ADAPTER, AirFrame.ADDRESS_PREFIX, Socket.RECEIVE_BUFFER_BYTES));
        tun = inside.call(OwnDrone::openTunnel);
        video = new Downlink(key, 0, 8, 12);
        mavlink = new Downlink(key, 16, 1, 2);
        tunnel = new Downlink(key, 32, 1, 2);
        List<DroneReceiver> streams = List.of(
                new DroneReceiver(key, channelId(144), onCommands),
                new DroneReceiver(
                        key, channelId(160), payload -> TunnelPayload.read(payload, 0, payload.length, tun::write)));
        UdpInput capture = new UdpInput(radio, (frame, sender, nowNs) -> {
            byte[] captured = Arrays.copyOf(frame.array(), frame.limit());
            streams.forEach(stream -> stream.hear(captured));
        });
        uplink = new PacketLoop(List.of(capture), nowNs -> Long.MAX_VALUE);
        threads = CompletableFuture.allOf(
                CompletableFuture.runAsync(this::receive, inside.executor()),
                CompletableFuture.runAsync(this::readTunnel, inside.executor()));
    }

    @Override
    public void sendVideo(byte[] payload) {
        video.send(payload);
    }

    @Override
    public void sendMavlink(byte[] payload) {
        mavlink.send(payload);
    }

    @Override
    public void close() {
        isFlying = false;
        threads.join();
        uplink.close();
        tun.close();
    }

    private static int channelId(int radioPort) {
        return ChannelId.of(ChannelId.DEFAULT_LINK_ID, radioPort);
    }

    private static TunDevice openTunnel() throws IOException {
        TunDevice device = TunDevice.open("drone-wfb", TunDevice.Kind.TUN);
        device.setAddress((Inet4Address) InetAddress.getByName(ADDRESS), 24);
        device.bringUp(Uplink.MAX_IP_BYTES);
        return device;
    }

    private void receive() {
        while (isFlying) {
            uplink.runFor(TURN.toNanos());
        }
    }

    private void readTunnel() {
        byte[] packet = new byte[Uplink.MAX_IP_BYTES];
        try {
            while (isFlying) {
                int length = tun.read(packet, TURN.toNanos());
                tunnel.send(length > 0 ? TunnelPayload.of(packet, 0, length) : new byte[0]);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private synchronized void inject(int channelId, byte[] packet, int length) {
        ByteBuffer frame = frames.build(MODULATION, channelId, packet, 0, length);
        radio.send(frame.array(), frame.limit());
    }

    private final class Downlink {
        private final Transmitter transmitter;
        private final Interval announcing = new Interval(Duration.ofSeconds(1), System.nanoTime());

        Downlink(DroneKey key, int radioPort, int k, int n) {
            int channelId = channelId(radioPort);
            transmitter = new Transmitter(
                    key, 0, channelId, k, n, new SecureRandom(), (packet, length) -> inject(channelId, packet, length));
        }

        void send(byte[] payload) {
            if (announcing.isDue(System.nanoTime())) {
                transmitter.announce();
            }
            transmitter.send(payload, 0, payload.length);
        }
    }
}
