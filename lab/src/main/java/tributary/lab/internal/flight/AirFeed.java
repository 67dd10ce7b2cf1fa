package tributary.lab.internal.flight;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import tributary.dataplane.internal.support.DatagramPort;
import tributary.lab.internal.hosts.Namespace;
import tributary.protocol.internal.air.InjectedFrame;
import tributary.protocol.wfb.AirFrame;

/** The far side of a node's {@code air:} radio. */
final class AirFeed implements Feed {
    private static final int MHZ = 5745;
    private static final int SIGNAL_DBM = -60;

    private final DatagramPort port;
    private final InetSocketAddress radio;

    AirFeed(Namespace inside, int radioPort) throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        port = inside.call(() -> new DatagramPort("air", new InetSocketAddress(loopback, 0)));
        radio = new InetSocketAddress(loopback, radioPort);
    }

    @Override
    public void deliver(byte[] packet, int length) {
        port.send(AirFrame.of(Flight.CHANNEL_ID, MHZ, SIGNAL_DBM, packet, length), radio);
    }

    @Override
    public void onTransmit(Consumer<byte[]> listener) {
        port.listen((frame, sender) -> listener.accept(InjectedFrame.asHeard(frame, frame.length, MHZ, SIGNAL_DBM)));
    }

    @Override
    public void close() {
        port.close();
    }
}
