package tributary.lab.internal.firstday;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.flight.MonitorFeed;
import tributary.lab.internal.flight.Wait;
import tributary.lab.internal.hosts.Host;
import tributary.lab.internal.hosts.Network;
import tributary.protocol.Recording;
import tributary.protocol.wfb.ChannelId;
import tributary.protocol.wfb.Transmitter;

/** {@code tributary find} with a real node, on a stand-in adapter and through the kernel's packet filter. */
class FindIT {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    @Test
    void findsADroneOnAnotherLinkIdTakesItAndThenLeavesItsVideoAlone(@TempDir Path directory) throws IOException {
        Optional<String> lacking = Network.lacking();
        assumeTrue(lacking.isEmpty(), () -> lacking.orElseThrow());
        try (var network = new Network()) {
            Host host = network.addHost("base");
            String key = Recording.copy("gs.key", directory).toString();
            var node = new LabNode(
                    host, directory, "--mesh", "ip", "--key", key, "--radio", "monitor:" + MonitorFeed.INTERFACE);
            Files.writeString(node.file("settings.json"), "\0\0\0");
            Files.writeString(node.file("tributary.conf"), "link-id = 5");
            node.launch();
            var landed = new AtomicBoolean();
            try (var adapter = new MonitorFeed(host.inside())) {
                node.awaitReady();
                new Thread(() -> fly(adapter, landed)).start();

                assertThat(host.inside().run("sh", LabNode.launcher(), "find", "--take"))
                        .containsPattern("1 +149 +HT20 +7669206 +-60 +true");

                Wait.until(
                        "video comes, though the stored settings were damaged",
                        TIMEOUT,
                        () -> node.get("/wfb/receiver/combined").path("up").asBoolean());
                assertThatThrownBy(() -> host.inside().run("sh", LabNode.launcher(), "find"))
                        .hasMessageContainingAll("video is coming in", "--interrupt");
            } finally {
                landed.set(true);
            }
        }
    }

    private static void fly(MonitorFeed adapter, AtomicBoolean landed) {
        int channelId = ChannelId.of(ChannelId.DEFAULT_LINK_ID, 0);
        var drone = new Transmitter(Recording.droneKey(), 0, channelId, 8, 12, new Random(1), adapter::deliver);
        for (int sent = 0; !landed.get(); sent++) {
            if (sent % 20 == 0) {
                drone.announce();
            }
            drone.send(new byte[100], 0, 100);
            Wait.sleep(Duration.ofMillis(5));
        }
    }
}
