package tributary.node.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tributary.device.internal.panel.Page;
import tributary.node.NodeProcess;

class PanelIT {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private static NodeProcess base;
    private static NodeProcess ridge;

    @BeforeAll
    static void startNodes() {
        base = NodeProcess.prepare("--device-id", "base").launch();
        // Other tests' receivers may be announcing themselves on this machine's loopback.
        ridge = NodeProcess.prepare("--device-id", "ridge")
                .config("cluster.receiver = \"" + base.address() + "\"")
                .launch();
        base.awaitReady();
        ridge.awaitReady();
    }

    @AfterAll
    static void stopNodes() {
        base.close();
        ridge.close();
    }

    @Test
    void twoNodesPairAndPartByButtonPressesAlone() {
        assertThat(screen(base).get(0)).endsWith("Dir");
        press(base, "B3 B3 B1 B3");
        String meshId = awaitScreen(base, "Rx ").get(0).substring(Page.COLUMNS - 3);
        assertThat(base.get("/mesh").ok().path("mesh_id").asText()).endsWith(meshId);

        press(base, "B3 B2 B3");
        awaitScreen(base, "Accept relay");
        press(ridge, "B3 B2 B2 B3");
        List<String> asking = awaitScreen(ridge, "Same on receiver?");
        List<String> accepting = awaitScreen(base, "> ridge");
        assertThat(accepting.get(3)).as("the relay's fingerprint").endsWith(asking.get(3));
        assertThat(accepting.get(1)).as("the receiver's fingerprint").isEqualTo("Me" + asking.get(5));

        press(base, "B1");
        awaitScreen(base, "Approved");
        assertThat(screen(ridge))
                .as("the invite is held until the relay confirms")
                .contains("Same on receiver?");
        press(ridge, "B3");
        awaitScreen(ridge, "Joined");
        press(base, "B4 B4");
        awaitScreen(base, "> Accept relay");
        press(base, "B2 B2 B3");
        assertThat(awaitScreen(base, "TQ ").get(1)).startsWith("ridge");
        press(ridge, "B4");
        assertThat(awaitScreen(ridge, base.address()).get(0)).endsWith("Rly");
        await().atMost(PATIENCE).until(() -> base.get("/audit").text().contains("/panel/press/B1"));

        base.kill();
        awaitScreen(ridge, "Receiver unreachable");
        press(ridge, "B3 B2 B2 B2 B2 B3 B2 B3");
        awaitScreen(ridge, " Dir");
        assertThat(ridge.get("/role").ok().path("paired").asBoolean(true)).isFalse();
    }

    @Test
    void aNodeWithoutTheHardwareHasThePictureAndRefusesOtherButtons() throws Exception {
        assertThat(ridge.get("/panel").ok().path("hardware").asBoolean(true)).isFalse();
        assertThat(ImageIO.read(new ByteArrayInputStream(ridge.bytes("/panel/screen.png")))
                        .getWidth())
                .isEqualTo(128);
        assertThat(ridge.post("/panel/press/B5").errorCode()).isEqualTo("E_BAD_REQUEST");
    }

    private static void press(NodeProcess node, String buttons) {
        for (String button : buttons.split(" ", -1)) {
            node.post("/panel/press/" + button).ok();
        }
    }

    private static List<String> awaitScreen(NodeProcess node, String text) {
        return await(text)
                .atMost(PATIENCE)
                .until(() -> screen(node), lines -> String.join("\n", lines).contains(text));
    }

    private static List<String> screen(NodeProcess node) {
        var lines = new ArrayList<String>();
        for (JsonNode line : node.get("/panel").ok().path("lines")) {
            lines.add(line.asText());
        }
        return lines;
    }
}
