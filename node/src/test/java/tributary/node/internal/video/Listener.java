package tributary.node.internal.video;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import tributary.node.NodeProcess;

/** The far end of a UDP output. */
final class Listener implements AutoCloseable {
    final InetSocketAddress address = new InetSocketAddress(NodeProcess.randomLoopbackAddress(), 5600);
    private final DatagramSocket socket = new DatagramSocket(address);
    private final List<byte[]> packets = new CopyOnWriteArrayList<>();

    Listener() throws IOException {
        socket.setReceiveBufferSize(4 << 20);
        new Thread(this::read, "test-listener").start();
    }

    String output() {
        return address.getHostString() + ":" + address.getPort();
    }

    List<byte[]> awaitPackets(Predicate<List<byte[]>> enough) {
        return await().atMost(Duration.ofMinutes(1)).until(() -> List.copyOf(packets), enough);
    }

    private void read() {
        byte[] buffer = new byte[4096];
        try {
            while (true) {
                DatagramPacket packet = new DatagramPacket(buffer, buffer.length);
                socket.receive(packet);
                packets.add(Arrays.copyOf(buffer, packet.getLength()));
            }
        } catch (IOException e) {
            // Closed.
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
