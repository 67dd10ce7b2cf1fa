package tributary.node;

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
import tributary.protocol.Recording;

/** The far end of a UDP output. */
public final class Listener implements AutoCloseable {
    public final InetSocketAddress address = new InetSocketAddress(NodeProcess.randomLoopbackAddress(), 5600);
    private final DatagramSocket socket = new DatagramSocket(address);
    private final List<byte[]> packets = new CopyOnWriteArrayList<>();

    public Listener() throws IOException {
        socket.setReceiveBufferSize(4 << 20);
        new Thread(this::read, "test-listener").start();
    }

    public String output() {
        return address.getHostString() + ":" + address.getPort();
    }

    public List<byte[]> awaitPackets(Predicate<List<byte[]>> enough) {
        return await().atMost(Duration.ofMinutes(1)).until(() -> List.copyOf(packets), enough);
    }

    /** Waits for so many packets, and names them as a {@link Recording} does. */
    public List<String> awaitDigests(int count) {
        return awaitPackets(got -> got.size() >= count).stream()
                .map(packet -> Recording.digest(packet, 0, packet.length))
                .toList();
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
