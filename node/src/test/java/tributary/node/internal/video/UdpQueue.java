package tributary.node.internal.video;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Lets a test send no faster than another process reads, so that a busy machine loses no datagram. */
public final class UdpQueue {
    private static final List<Path> TABLES = List.of(Path.of("/proc/net/udp"), Path.of("/proc/net/udp6"));

    private UdpQueue() {}

    /** Waits until a socket is bound there and has read all that it was sent. */
    static void awaitEmpty(InetSocketAddress socket) {
        assumeTrue(Files.exists(TABLES.get(0)), "needs Linux's /proc/net/udp");
        int address = ByteBuffer.wrap(socket.getAddress().getAddress())
                .order(ByteOrder.nativeOrder())
                .getInt();
        String local = String.format("%08X:%04X", address, socket.getPort());
        await("an empty queue at " + socket)
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .atMost(Duration.ofMinutes(1))
                .until(() -> isEmpty(local));
    }

    private static boolean isEmpty(String local) throws IOException {
        for (Path table : TABLES) {
            for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
                String[] fields = line.strip().split(" +", -1);
                if (fields[1].endsWith(local)) {
                    return fields[4].endsWith(":00000000");
                }
            }
        }
        return false;
    }
}
