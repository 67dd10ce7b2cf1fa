package tributary.node.internal.telemetry;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import tributary.dataplane.internal.support.DatagramPort;
import tributary.dataplane.internal.support.PeriodicTask;
import tributary.node.NodeProcess;
import tributary.protocol.Recording;
import tributary.protocol.internal.air.DroneReceiver;
import tributary.protocol.internal.air.InjectedFrame;
import tributary.protocol.wfb.AirFrame;
import tributary.protocol.wfb.ChannelId;
import tributary.protocol.wfb.Transmitter;

/** A drone's radio, heard at -50 dBm by a node's {@code air:} radio, and hearing what that sends. */
final class AirLink implements AutoCloseable {
    private final InetSocketAddress radio;
    private final DatagramPort port;
    private final List<DroneReceiver> receivers = new CopyOnWriteArrayList<>();
    private final List<Runnable> senders = new CopyOnWriteArrayList<>();
    private final PeriodicTask sending =
            new PeriodicTask("test-drone", Duration.ofMillis(30), () -> senders.forEach(Runnable::run));

    AirLink(NodeProcess node) throws IOException {
        radio = new InetSocketAddress(node.address(), 5700);
        port = new DatagramPort("test-drone-radio", new InetSocketAddress(node.address(), 0))
                .listen((frame, sender) -> receivers.forEach(
                        receiver -> receiver.hear(InjectedFrame.asHeard(frame, frame.length, 5745, -50))));
        sending.start();
    }

    /** Sends the payload over and over. */
    void repeat(int linkId, int radioPort, byte[] payload) {
        int channel = ChannelId.of(linkId, radioPort);
        var transmitter = new Transmitter(
                Recording.droneKey(),
                0,
                channel,
                1,
                2,
                new SecureRandom(),
                (packet, length) -> send(AirFrame.of(channel, 5745, -50, packet, length)));
        senders.add(() -> {
            transmitter.announce();
            transmitter.send(payload, 0, payload.length);
        });
    }

    private void send(byte[] frame) {
        port.send(frame, radio);
    }

    /** The payloads that come up on this stream from now on. */
    List<byte[]> listen(int linkId, int radioPort) {
        List<byte[]> payloads = new CopyOnWriteArrayList<>();
        receivers.add(new DroneReceiver(Recording.droneKey(), ChannelId.of(linkId, radioPort), payloads::add));
        return payloads;
    }

    @Override
    public void close() {
        sending.close();
        port.close();
    }
}
