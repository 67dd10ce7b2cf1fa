package tributary.node.internal.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tributary.node.NodeProcess;
import tributary.node.testing.Browser;

/** Chromium watches a real node. */
class WhepIT {
    private static final String BASELINE_ONLY = """
            video.setCodecPreferences(RTCRtpReceiver.getCapabilities('video').codecs.filter(codec =>
                /packetization-mode=1;profile-level-id=42e0/.test(codec.sdpFmtpLine)));
            """;

    private static Browser browser;
    private static NodeProcess node;

    @BeforeAll
    static void start(@TempDir Path directory) throws Exception {
        Browser.require("chromedriver");
        node = TestDrone.node(directory).config("output = []").launch();
        browser = Browser.start();
        node.awaitReady();
        // Any page of the node gives the origin. Its policy would forbid the test's own player.
        browser.driver().executeCdpCommand("Page.setBypassCSP", Map.of("enabled", true));
        browser.open(node.url() + "/api/v1/ground-station/video");
    }

    @AfterAll
    static void stop() {
        try (Browser closedBrowser = browser;
                NodeProcess closedNode = node) {
            // Both are closed, if they were started.
        }
    }

    @AfterEach
    void nobodyIsLeft() {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> node.get("/video").ok().get("viewers").asInt() == 0);
    }

    @Test
    void highProfilePlaysInABrowserThatOffersBaselineAndReturnsAfterADroneReboot() throws Exception {
        Player player = new Player(browser, "watcher");
        try (TestDrone drone = new TestDrone(node).film("h264-small")) {
            awaitCodec("h264");
            assertThat(node.get("/video").ok().get("receiving").asBoolean()).isTrue();
            Player.Reply reply = player.connect("http://" + node.address() + ":8889/ados/whep", BASELINE_ONLY);
            assertThat(reply.status()).as(reply.body()).isEqualTo(201);
            player.awaitMoreFrames(60);
        }
        await().atMost(Duration.ofMinutes(1))
                .until(() -> !node.get("/video").ok().get("receiving").asBoolean());
        try (TestDrone rebooted = new TestDrone(node).film("h264-small")) {
            player.awaitMoreFrames(60);
        }
        assertThat(player.delete()).isEqualTo(200);
        player.awaitClosed();
        assertThat(player.delete()).isEqualTo(404);
    }

    @Test
    void aBrowserWithoutH265IsToldWhatToUse() throws Exception {
        Player player = new Player(browser, "refused");
        try (TestDrone drone = new TestDrone(node).film("h264-small")) {
            awaitCodec("h264");
            assertThat(player.connect(node.url() + "/ados/whep", BASELINE_ONLY).status())
                    .isEqualTo(201);
            player.awaitMoreFrames(1);
        }
        try (TestDrone drone = new TestDrone(node).film("h265-jumbo")) {
            player.awaitClosed();
            Player.Reply reply = player.connect(node.url() + "/ados/whep", BASELINE_ONLY);
            assertThat(reply.status()).isEqualTo(406);
            assertThat(reply.body()).contains("E_CODEC_UNSUPPORTED", "H.265", "VLC");
        }
    }

    private static void awaitCodec(String codec) {
        await().atMost(Duration.ofMinutes(1))
                .until(
                        () -> node.get("/video").ok(),
                        video -> video.get("receiving").asBoolean()
                                && video.get("codec").asText().equals(codec));
    }
}
