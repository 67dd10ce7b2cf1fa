package tributary.actors.internal.pairing;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A UDP socket with a thread that reads it. A flood fills the kernel's buffer, and never a mailbox. */
final class DatagramPort implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DatagramPort.class);
    private static final int LONGEST_DATAGRAM = 4096;

    private final DatagramChannel channel;
    private final Thread reader;

    /** The handler runs on the port's thread. */
    DatagramPort(InetSocketAddress local, BiConsumer<byte[], InetSocketAddress> handler) throws IOException {
        channel = DatagramChannel.open();
        try {
            channel.setOption(StandardSocketOptions.SO_BROADCAST, true).bind(local);
        } catch (IOException e) {
            channel.close();
            throw e;
        }
        reader = new Thread(() -> read(handler), "pairing-port");
        reader.setDaemon(true);
        reader.start();
    }

    private void read(BiConsumer<byte[], InetSocketAddress> handler) {
        ByteBuffer buffer = ByteBuffer.allocate(LONGEST_DATAGRAM);
        while (channel.isOpen()) {
            try {
                var sender = (InetSocketAddress) channel.receive(buffer.clear());
                handler.accept(Arrays.copyOf(buffer.array(), buffer.position()), sender);
            } catch (IOException e) {
                LOG.debug("Cannot read the pairing port", e);
            }
        }
    }

    /** A datagram that cannot be sent counts as lost, and the relay repeats its request. */
    void send(byte[] datagram, InetSocketAddress target) {
        try {
            channel.send(ByteBuffer.wrap(datagram), target);
        } catch (IOException e) {
            LOG.debug("Cannot send to {}", target, e);
        }
    }

    /** The port is free when this returns. */
    @Override
    public void close() {
        try {
            channel.close();
            reader.join(1000);
        } catch (IOException e) {
            LOG.debug("Cannot close the pairing port", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
