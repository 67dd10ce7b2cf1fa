package tributary.dataplane.internal.support;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A UDP socket for control traffic, with a thread that reads it. A flood fills the kernel's buffer, and sending never
 * blocks.
 */
public final class DatagramPort implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DatagramPort.class);
    private static final int MAX_DATAGRAM_BYTES = 16_384;

    private final DatagramChannel channel = DatagramChannel.open();
    private final Selector selector = Selector.open();
    private final ErrorCounter errors;
    private final String name;

    /** Binds the port. Nothing is read before {@link #listen}. */
    public DatagramPort(String name, InetSocketAddress local) throws IOException {
        this.name = name;
        this.errors = new ErrorCounter(name);
        try {
            channel.setOption(StandardSocketOptions.SO_BROADCAST, true).bind(local);
            channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    /** The handler runs on the port's thread. If it throws, that datagram is lost. */
    public DatagramPort listen(BiConsumer<byte[], InetSocketAddress> handler) {
        Threads.named(name).newThread(() -> read(handler)).start();
        return this;
    }

    public int port() {
        return channel.socket().getLocalPort();
    }

    /** Says whether the kernel took the datagram. */
    public boolean send(byte[] datagram, InetSocketAddress target) {
        try {
            return channel.send(ByteBuffer.wrap(datagram), target) == datagram.length;
        } catch (IOException e) {
            LOG.debug("{}: cannot send to {}: {}", name, target, e.toString());
            return false;
        }
    }

    /** The port is free when this returns. */
    @Override
    public void close() {
        try {
            selector.close();
            channel.close();
        } catch (IOException e) {
            LOG.debug("{}: cannot close the port", name, e);
        }
    }

    private void read(BiConsumer<byte[], InetSocketAddress> handler) {
        ByteBuffer buffer = ByteBuffer.allocate(MAX_DATAGRAM_BYTES);
        while (selector.isOpen()) {
            try {
                if (channel.receive(buffer.clear()) instanceof InetSocketAddress sender) {
                    handler.accept(Arrays.copyOf(buffer.array(), buffer.position()), sender);
                } else {
                    selector.select(ready -> {});
                }
            } catch (IOException | ClosedSelectorException e) {
                LOG.debug("{}: cannot read the port", name, e);
            } catch (RuntimeException e) {
                errors.record(e);
            }
        }
    }
}
