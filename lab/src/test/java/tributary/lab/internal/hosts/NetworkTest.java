package tributary.lab.internal.hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class NetworkTest {
    @BeforeAll
    static void needsNamespaces() {
        Optional<String> lacking = Network.lacking();
        assumeTrue(lacking.isEmpty(), () -> lacking.orElseThrow());
    }

    @Test
    void aCutWorksOneWayAndHeals() throws IOException {
        try (var network = new Network()) {
            Host left = network.addHost("left");
            Host right = network.addHost("right");
            assertThat(reaches(left, right, 10_000)).isTrue();

            right.impair(List.of(left), 0);
            assertThat(reaches(left, right, 200)).isFalse();
            assertThat(reaches(right, left, 10_000)).isTrue();

            right.impair(List.of(), 100);
            assertThat(reaches(left, right, 200)).isFalse();

            right.impair(List.of(), 0);
            right.moveTo(99);
            assertThat(reaches(left, right, 10_000)).isTrue();
            assertThat(left.bytesSent()).isPositive();
        }
    }

    @Test
    void aDelayedLinkHoldsDatagramsBack() throws IOException {
        assumeTrue(Files.exists(Path.of("/usr/bin/wirefilter")), "needs vde-switch and vde-wirefilter");
        try (var network = new Network()) {
            Host near = network.addHost("near");
            Host far = network.addHost("far");
            far.delay(50, 0);

            long startNs = System.nanoTime();
            assertThat(reaches(near, far, 10_000)).isTrue();
            assertThat(Duration.ofNanos(System.nanoTime() - startNs)).isGreaterThan(Duration.ofMillis(50));
        }
    }

    private static boolean reaches(Host from, Host to, int waitMs) throws IOException {
        try (DatagramSocket sender = from.inside().call(DatagramSocket::new);
                DatagramSocket listener = to.inside().call(DatagramSocket::new)) {
            listener.setSoTimeout(waitMs);
            var destination = new InetSocketAddress(to.address(), listener.getLocalPort());
            sender.send(new DatagramPacket(new byte[1], 1, destination));
            listener.receive(new DatagramPacket(new byte[1], 1));
            return true;
        } catch (SocketTimeoutException e) {
            return false;
        }
    }
}
