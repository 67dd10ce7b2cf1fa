package tributary.node.internal.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static tributary.node.internal.station.Meshes.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import tributary.node.NodeProcess;
import tributary.node.Program;
import tributary.node.internal.station.Meshes;

/** The guide's routes on a receiver and its relay. Each step builds on those before it. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SetupIT {
    private static NodeProcess base;
    private static NodeProcess ridge;

    @BeforeAll
    static void pair() throws IOException {
        base = NodeProcess.prepare().config("output = []\ncluster.mdns = false");
        Files.writeString(base.home().resolve("settings.json"), "{\"version\": 1, \"settings\": {\"drone-cha");
        base.launch();
        // No machine has a WiFi adapter of this name.
        ridge = NodeProcess.prepare("--device-id", "ridge")
                .config("output = []\ncluster.mdns = false\nhotspot.adapter = absent0")
                .launch();
        base.awaitReady().put("/role", Map.of("role", "receiver")).ok();
        Meshes.pair(base, ridge.awaitReady());
    }

    @AfterAll
    static void stop() {
        base.close();
        ridge.close();
    }

    @Test
    @Order(1)
    void damagedSettingsAreSetAsideAndReported() {
        assertThat(base.home().resolve("settings.json.damaged")).content().endsWith("drone-cha");
        assertThat(base.get("/doctor").ok().path("ok").asBoolean(true)).isFalse();
        assertThat(base.get("/problems").text()).contains("settings.json.damaged");
    }

    @Test
    @Order(2)
    void takingADroneMovesEveryNode() {
        base.put("/wfb/config", Map.of("channel", 5905, "width", "10", "link_id", 42, "tx_power_dbm", 12.5))
                .ok();

        JsonNode followed = eventually("the relay follows")
                .until(
                        () -> ridge.get("/wfb/config").ok(),
                        link -> link.path("link_id").asInt() == 42);
        assertThat(followed.path("channel").asInt()).isEqualTo(5905);
        assertThat(followed.path("width").asText()).isEqualTo("10MHz");
        assertThat(followed.path("tx_power_dbm").isNull())
                .as("each node has its own power")
                .isTrue();
        assertThat(ridge.put("/wfb/config", Map.of("link_id", 43)).errorCode()).isEqualTo("E_WRONG_ROLE");
        assertThat(base.put("/wfb/config", Map.of("driver_tx_power", true))
                        .ok()
                        .path("tx_power_dbm")
                        .isNull())
                .isTrue();
    }

    @Test
    @Order(3)
    void badInputIsRefusedWithItsCause() {
        assertThat(base.put("/wfb/config", Map.of("width", "30")).errorMessage())
                .contains("width");
        assertThat(base.put("/wfb/config", Map.of("tx_power_dbm", 3000)).errorMessage())
                .contains("0 to 40 dBm");
        assertThat(base.put("/country", Map.of("country", "XQ")).errorMessage()).contains("no country's code");
        assertThat(base.put("/adapters/02:00:00:00:00:00", Map.of("use", "drone"))
                        .status())
                .isEqualTo(400);
        assertThat(base.post("/wfb/find").errorMessage()).contains("no drone radio");
        assertThat(base.post("/factory-reset", Map.of("confirm", "ridge")).errorMessage())
                .contains("device id");
    }

    @Test
    @Order(4)
    void aRelaysProblemShowsOnTheReceiverAndInItsOwnDoctor() {
        ridge.put("/hotspot", Map.of("enabled", true)).ok();

        eventually("the receiver hears of it").untilAsserted(() -> {
            JsonNode health = base.get("/cluster/health").ok();
            assertThat(health.at("/members/1/figures/checkup/findings/0/text").asText())
                    .as(() -> health + "\n" + base.log() + ridge.log())
                    .contains("the hotspot is not up", "absent0");
        });
        Program.Result doctor =
                Program.run("doctor", "--home", ridge.home().toString(), "--bind", ridge.address(), "--mesh", "ip");
        assertThat(doctor.out()).contains("FAIL  hotspot   the hotspot is not up");
        assertThat(doctor.exitCode()).isEqualTo(1);
    }

    @Test
    @Order(5)
    void aFactoryResetErasesWhatTheNodeMadeAndNothingElse() throws IOException {
        Path recording =
                Files.createDirectories(base.home().resolve("recordings")).resolve("flight.mp4");
        Files.writeString(recording, "kept");
        assertThat(Program.run(Map.of(), "no\n", "reset", "--url", base.url()).err())
                .contains("nothing was erased");
        assertThat(base.home().resolve("mesh/psk.key")).exists();

        assertThat(base.cli("reset", "--yes").exitCode()).isZero();

        eventually("the node ends").until(() -> ProcessHandle.of(base.pid()).isEmpty());
        assertThat(base.home().toFile().list())
                .contains("tributary.conf", "recordings")
                .doesNotContain("mesh", "db", "device-id", "settings.json", "factory-reset");
    }

    @Test
    @Order(6)
    void aResetThatAPowerCutInterruptedIsFinishedAtTheNextStart() throws IOException {
        ridge.kill();
        Files.createFile(ridge.home().resolve("factory-reset"));
        Files.delete(ridge.home().resolve("mesh/psk.key"));

        ridge.launch().awaitReady();

        assertThat(ridge.get("/role").ok().path("paired").asBoolean(true)).isFalse();
        assertThat(ridge.get("/wfb/config").ok().path("link_id").asInt()).isEqualTo(7669206);
        assertThat(ridge.get("/problems").ok().path("problems")).isEmpty();
    }
}
