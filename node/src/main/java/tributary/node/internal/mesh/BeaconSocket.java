package tributary.node.internal.mesh;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.dataplane.internal.support.Threads;

/** The UDP socket of the gateway beacons. Sending never blocks. */
final class BeaconSocket implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(BeaconSocket.class);
    private static final int MAX_DATAGRAM_BYTES = 16_384;

    private final DatagramChannel channel = DatagramChannel.open();
    private final Selector selector = Selector.open();

    BeaconSocket(InetSocketAddress address) throws IOException {
        try {
            channel.bind(address).configureBlocking(false).register(selector, SelectionKey.OP_READ);
        } catch (IOException e) {
            close();
            throw new IOException(
                    "cannot listen on UDP " + address.getPort() + " (gateway.port): " + e.getMessage(), e);
        }
    }

    void listen(BiConsumer<byte[], InetSocketAddress> listener) {
        Threads.named("beacons").newThread(() -> receive(listener)).start();
    }

    void send(byte[] datagram, InetSocketAddress to) {
        try {
            channel.send(ByteBuffer.wrap(datagram), to);
        } catch (IOException e) {
            LOG.debug("A beacon to {} is lost: {}", to, e.toString());
        }
    }

    @Override
    public void close() throws IOException {
        selector.close();
        channel.close();
    }

    private void receive(BiConsumer<byte[], InetSocketAddress> listener) {
        ByteBuffer buffer = ByteBuffer.allocate(MAX_DATAGRAM_BYTES);
        try {
            while (true) {
                if (channel.receive(buffer.clear()) instanceof InetSocketAddress from) {
                    listener.accept(Arrays.copyOf(buffer.array(), buffer.position()), from);
                } else {
                    selector.select(ready -> {});
                }
            }
        } catch (IOException | ClosedSelectorException e) {
            LOG.debug("The beacon socket is closed", e);
        }
    }
}
