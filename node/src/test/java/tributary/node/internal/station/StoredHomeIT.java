package tributary.node.internal.station;

import static org.assertj.core.api.Assertions.assertThat;
import static tributary.node.internal.station.Meshes.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tributary.node.NodeProcess;

/** What a release stored opens whole in every later one. Each release adds its homes, and none is ever edited. */
class StoredHomeIT {
    private static final Path HOMES = Path.of("src/test/homes");

    @ParameterizedTest
    @CsvSource({"0.1.0, 0", "0.2.0, 1"})
    void aReceiverAndItsRelayCarryOn(String release, int flights) throws IOException {
        Path stored = HOMES.resolve(release);
        try (NodeProcess receiver = restore(stored.resolve("receiver"));
                NodeProcess relay = restore(stored.resolve("relay"))) {
            relay.config("cluster.mdns = false\ncluster.receiver = \"" + receiver.address() + "\"");
            Stream.of(receiver, relay).map(NodeProcess::launch).toList().forEach(NodeProcess::awaitReady);

            eventually("the stored pairing at work")
                    .untilAsserted(() ->
                            assertThat(Meshes.reachable(receiver)).isEqualTo(Map.of("base", "up", "ridge", "up")));
            assertThat(relay.get("/mesh").ok().path("mesh_id").asText())
                    .isEqualTo(
                            Files.readString(stored.resolve("receiver/mesh/id")).strip());
            checkJournal(receiver);
            checkSettings(receiver);
            assertThat(receiver.get("/flights").ok().path("flights")).hasSize(flights);
            checkAccounts(receiver, Files.readString(stored.resolve("api-key")).strip());
            checkLogin(
                    receiver, Files.readString(stored.resolve("refresh-token")).strip());
        }
    }

    /** A change is acknowledged only once the journal's earlier events have been read. */
    private static void checkJournal(NodeProcess receiver) {
        receiver.post("/pair/revoke/newer").ok();
        assertThat(receiver.get("/pair/devices").ok().path("revoked"))
                .map(JsonNode::asText)
                .containsExactly("newer", "stolen");
    }

    private static void checkSettings(NodeProcess receiver) {
        JsonNode link = receiver.get("/wfb/config").ok();
        assertThat(List.of(
                        link.path("channel").asInt(), link.path("max_hold_ms").asInt()))
                .containsExactly(161, 50);
        assertThat(receiver.get("/outputs").ok().path("video"))
                .map(JsonNode::asText)
                .containsExactly("127.0.0.1:5602?mtu=1200");
        assertThat(receiver.get("/map").ok().at("/positions/ridge/lat").asDouble())
                .isEqualTo(47.5);
        assertThat(receiver.get("/mesh/gateways").text()).containsIgnoringCase("AA:BB:CC:DD:EE:01");
    }

    private static void checkAccounts(NodeProcess receiver, String apiKey) {
        receiver.post("/auth/login", Map.of("name", "admin", "password", "correct horse"))
                .ok();
        assertThat(receiver.withHeader("X-ADOS-Key", apiKey).get("/role").status())
                .isEqualTo(200);
        assertThat(receiver.withHeader("X-ADOS-Key", apiKey).get("/users").status())
                .isEqualTo(403);
        assertThat(receiver.get("/audit").text()).contains("/pair/revoke/stolen");
    }

    private static void checkLogin(NodeProcess receiver, String refreshToken) {
        assertThat(receiver.post("/auth/refresh", Map.of("refresh_token", refreshToken))
                        .ok()
                        .path("access_token")
                        .asText())
                .isNotEmpty();
    }

    private static NodeProcess restore(Path stored) throws IOException {
        NodeProcess node = NodeProcess.prepare();
        try (Stream<Path> files = Files.walk(stored)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path copy = node.home().resolve(stored.relativize(file));
                Files.createDirectories(copy.getParent());
                Files.copy(file, copy);
            }
        }
        return node;
    }
}
