package tributary.node.internal.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tributary.node.EventLog;
import tributary.node.NodeProcess;
import tributary.node.Program;

/** The mesh's routes and commands, and the doctor, on one receiver over loopback. */
class MeshRoutesIT {
    private static final String PREFERENCE = "/mesh/gateway_preference";
    private static NodeProcess node;

    @BeforeAll
    static void start() {
        node = NodeProcess.prepare("--device-id", "base")
                .config("cloud_uplink = force_on\ncluster.mdns = false")
                .launch()
                .awaitReady();
        node.put("/role", Map.of("role", "receiver")).ok();
        await().atMost(Duration.ofMinutes(1)).until(() -> node.get("/mesh").ok().hasNonNull("selected_gateway"));
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @Test
    void aLoneReceiverHasEmptyTables() {
        assertThat(node.get("/mesh/neighbors").text()).isEqualTo("{\"neighbors\":[]}");
        assertThat(node.get("/mesh/routes").text()).isEqualTo("{\"routes\":[]}");
        assertThat(node.home().resolve("profile.conf")).hasContent("mesh_capable: true");
    }

    @Test
    void aGatewayIsTurnedOffAndPinnedByName() {
        try (EventLog events = node.events()) {
            node.put(PREFERENCE, Map.of("mode", "OFF")).ok();
            String mac =
                    events.await("gateway_changed").findPath("previous_mac").asText();
            assertThat(node.cli("mesh", "gateway", "base").out()).startsWith("mode: pinned, pinned_mac: " + mac);
            assertThat(node.cli("mesh", "gateways").out()).containsPattern(mac + " +base +255 +10000 +2000 +true");
        }
    }

    @Test
    void aBadPreferenceChangesNothing() {
        JsonNode before = node.get("/mesh/gateways").ok();
        assertThat(node.put(PREFERENCE, Map.of("mode", "best")).errorCode()).isEqualTo("E_INVALID_MODE");
        assertThat(node.put(PREFERENCE, Map.of("mode", "pinned")).errorCode()).isEqualTo("E_BAD_REQUEST");
        assertThat(node.put(PREFERENCE, Map.of("mode", "pinned", "pinned_mac", "AA:BB"))
                        .errorMessage())
                .contains("not a MAC address");
        assertThat(node.get("/mesh/gateways").ok()).isEqualTo(before);
    }

    @Test
    void theDoctorKnowsTheNodesOwnPortsAndAMissingKey() {
        Program.Result result = Program.run(
                "doctor",
                "--home",
                node.home().toString(),
                "--bind",
                node.address(),
                "--mesh",
                "ip",
                "--key",
                "absent.key");
        assertThat(result.out()).contains("held by the node, process " + node.pid(), "no key file absent.key");
        assertThat(result.exitCode()).isEqualTo(1);
    }
}
