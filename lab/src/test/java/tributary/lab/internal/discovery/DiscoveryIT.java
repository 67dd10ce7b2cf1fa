package tributary.lab.internal.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.flight.Wait;
import tributary.lab.internal.hosts.Host;
import tributary.lab.internal.hosts.Network;

/** mDNS between real nodes, on a network of the test's own, while their default routes lead elsewhere. */
class DiscoveryIT {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    @Test
    void aRelayFindsItsReceiverAlsoAfterAMoveAndACopyOfTheReceiverIsRefused(@TempDir Path directory)
            throws IOException {
        Optional<String> lacking = Network.lacking();
        assumeTrue(lacking.isEmpty(), lacking::orElseThrow);
        try (var network = new Network()) {
            var base = new LabNode(network.addHost("base"), directory, "--mesh", "ip");
            var north = new LabNode(network.addHost("north"), directory, "--mesh", "ip");
            var copy = new LabNode(network.addHost("copy"), directory, "--mesh", "ip");
            giveDefaultRouteElsewhere(base.host(), "192.0.2.");
            giveDefaultRouteElsewhere(north.host(), "198.51.100.");
            base.launch();
            north.launch();
            base.awaitReady();
            base.call("PUT", "/role", Map.of("role", "receiver"));
            north.awaitReady();

            assertThat(joinWithoutAnAddress(base, north).path("receiver_host").asText())
                    .isEqualTo(base.host().address());
            awaitMembership(base, north);

            base.kill();
            base.host().moveTo(99);
            base.launch();
            base.awaitReady();
            awaitMembership(base, north);
            assertThat(north.file("mesh/receiver.json"))
                    .content()
                    .contains(base.host().address());

            Files.createDirectory(copy.file("mesh"));
            for (String name : List.of("mesh/role", "mesh/id", "mesh/psk.key", "mesh/authority.json")) {
                Files.copy(base.file(name), copy.file(name));
            }
            copy.launch();
            copy.awaitReady();
            String reason = "already has a receiver, at " + base.host().address();
            Wait.until(
                    "the copy steps down",
                    TIMEOUT,
                    () -> copy.get("/role").path("problem").asText().contains(reason));
            assertThat(copy.get("/role").path("role").asText()).isEqualTo("direct");
            assertThatThrownBy(() -> copy.call("PUT", "/role", Map.of("role", "receiver")))
                    .hasMessageContaining(reason);
            assertThat(base.get("/role").path("role").asText()).isEqualTo("receiver");
        }
    }

    /** As a modem does. It leads nowhere. */
    private static void giveDefaultRouteElsewhere(Host host, String network) throws IOException {
        host.inside().cable("wan0", host.inside(), "modem");
        host.inside().ip("address add " + network + "2/24 dev wan0");
        host.inside().ip("route add default via " + network + "1");
    }

    private static JsonNode joinWithoutAnAddress(LabNode receiver, LabNode relay) throws IOException {
        receiver.call("POST", "/pair/accept", Map.of("duration_s", 300));
        var join = new FutureTask<>(() -> relay.call("POST", "/pair/join", Map.of()));
        relay.host().inside().executor().execute(join);
        Wait.until(
                "the request comes",
                TIMEOUT,
                () -> !receiver.get("/pair/pending").path("pending").isEmpty());
        receiver.call("POST", "/pair/approve/" + relay.id(), Map.of());
        return relay.host().inside().call(join::get);
    }

    private static void awaitMembership(LabNode receiver, LabNode relay) throws IOException {
        Wait.until(
                relay + " is a member",
                TIMEOUT,
                () -> receiver.get("/cluster/health").findValuesAsText("status").equals(List.of("up", "up")));
    }
}
