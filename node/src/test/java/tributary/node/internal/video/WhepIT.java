package tributary.node.internal.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tributary.node.NodeProcess;
import tributary.node.testing.Browser;
import tributary.protocol.Clip;
import tributary.protocol.Footage;
import tributary.protocol.Habits;

/** Chromium watches a real node. */
class WhepIT {
    private static final String BASELINE_ONLY = """
            video.setCodecPreferences(RTCRtpReceiver.getCapabilities('video').codecs.filter(codec =>
                /packetization-mode=1;profile-level-id=42e0/.test(codec.sdpFmtpLine)));
            """;

    /** Where the node looks for it. A test that wants it puts it there. */
    private static Path ffmpeg;

    private static Browser browser;
    private static NodeProcess node;

    @BeforeAll
    static void start(@TempDir Path directory) throws Exception {
        Browser.require("chromedriver");
        ffmpeg = directory.resolve("ffmpeg");
        node = TestDrone.node(directory)
                .config("output = [], whep.ffmpeg = \"" + ffmpeg + "\"")
                .launch()
                .awaitReady();
        browser = Player.browserAt(node);
    }

    @AfterAll
    static void stop() {
        try (Browser closedBrowser = browser;
                NodeProcess closedNode = node) {
            // Both are closed, if they were started.
        }
    }

    @AfterEach
    void nobodyIsLeft() throws IOException {
        Files.deleteIfExists(ffmpeg);
        await().atMost(Duration.ofMinutes(1))
                .until(() -> node.get("/video").ok().get("viewers").asInt() == 0);
    }

    @Test
    void highProfilePlaysInABrowserThatOffersBaselineAndGoesOnAfterAnIceRestartAndADroneReboot() throws Exception {
        Player player = new Player(browser, "watcher");
        try (TestDrone drone = new TestDrone(node).film("h264-small")) {
            awaitCodec("h264");
            assertThat(node.get("/video").ok().get("receiving").asBoolean()).isTrue();
            Player.Reply reply = player.connect("http://" + node.address() + ":8889/ados/whep", BASELINE_ONLY);
            assertThat(reply.status()).as(reply.body()).isEqualTo(201);
            player.awaitMoreFrames(30);
            player.restartIce();
            player.awaitMoreFrames(30);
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
    void withoutFfmpegABrowserWithoutH265IsToldWhatToUse() throws Exception {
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
            assertThat(reply.body()).contains("E_CODEC_UNSUPPORTED", "H.265", "ffmpeg", "VLC");
        }
    }

    @Test
    void aBrowserThatCameBeforeTheDroneGetsH265ConvertedWithItsSoundAndH264AsItIs() throws Exception {
        Files.createSymbolicLink(ffmpeg, Browser.require("ffmpeg").toPath());
        Player player = new Player(browser, "early");
        assertThat(player.connect(node.url() + "/ados/whep", BASELINE_ONLY).status())
                .isEqualTo(201);
        try (TestDrone drone = new TestDrone(node).film("slices.h265", Habits.SANE.with(Habits.Microphone.ALAW))) {
            player.awaitMoreFrames(10);
            assertThat(node.get("/video").ok().at("/conversion/max_height").asInt())
                    .isPositive();
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> player.stat("audio", "totalSamplesReceived")
                            > player.stat("audio", "concealedSamples") + 9600);

            converters().forEach(ProcessHandle::destroyForcibly);
            player.awaitMoreFrames(30);
        }
        try (TestDrone drone = new TestDrone(node).film("slices.h264", Habits.SANE)) {
            await().atMost(Duration.ofMinutes(1))
                    .until(() ->
                            converters().isEmpty() && !node.get("/video").ok().hasNonNull("conversion"));
            player.awaitMoreFrames(10);
        }
        assertThat(player.delete()).isEqualTo(200);
    }

    @Test
    void aBrowserWithoutH264GetsVp8() throws Exception {
        Files.createSymbolicLink(ffmpeg, Browser.require("ffmpeg").toPath());
        String vp8Only =
                "video.setCodecPreferences(RTCRtpReceiver.getCapabilities('video').codecs.filter(codec => codec.mimeType === 'video/VP8'));";
        try (TestDrone drone = new TestDrone(node).film("slices.h264", Habits.SANE)) {
            Player player = new Player(browser, "offline");
            assertThat(player.connect(node.url() + "/ados/whep", vp8Only).body())
                    .contains("VP8/90000");
            player.awaitMoreFrames(20);
            assertThat(player.delete()).isEqualTo(200);
        }
    }

    @Test
    void aNewViewerNeedsNoFurtherKeyFrame() throws Exception {
        Footage clip = Footage.named("slices.h264");
        List<Integer> places = IntStream.range(0, 500).boxed().toList();
        Footage oneKeyFrame = new Footage(
                clip.codec(),
                places.stream()
                        .map(i -> clip.pictures().get(i == 0 ? 0 : 1 + (i - 1) % 16))
                        .toList(),
                places);
        List<Clip.Payload> slowly = Habits.SANE.pack(oneKeyFrame, new Random(1)).stream()
                .map(payload -> new Clip.Payload(payload.atNs() * 4, payload.bytes()))
                .toList();
        long before = node.get("/video").ok().get("packets").asLong();
        try (TestDrone drone = new TestDrone(node).film(slowly)) {
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> node.get("/video").ok().get("packets").asLong() > before + 60);
            Player player = new Player(browser, "late");
            assertThat(player.connect(node.url() + "/ados/whep", "").status()).isEqualTo(201);
            System.out.println("The first picture came after " + player.millisToFirstPicture() + " ms");
            player.awaitMoreFrames(5);
            assertThat(player.delete()).isEqualTo(200);
        }
    }

    @Test
    void whatCannotBeShownIsNamedWithItsCure() throws Exception {
        try (TestDrone drone = new TestDrone(node).film("b-frames.h264", Habits.SANE)) {
            awaitProblem("B-frames");
            assertThat(node.get("/problems").text()).contains("bframes=0", "install ffmpeg");

            Files.writeString(ffmpeg, "#!/bin/sh\necho Unknown encoder libx264 >&2")
                    .toFile()
                    .setExecutable(true);
            Player player = new Player(browser, "unlucky");
            assertThat(player.connect(node.url() + "/ados/whep", "").status()).isEqualTo(201);
            awaitProblem("Unknown encoder libx264");
            assertThat(player.delete()).isEqualTo(200);
        }
    }

    /** The node's own child processes. */
    private static List<ProcessHandle> converters() {
        return ProcessHandle.of(node.pid())
                .orElseThrow()
                .descendants()
                .filter(child -> child.info().command().orElse("").endsWith("ffmpeg"))
                .toList();
    }

    private static void awaitProblem(String text) {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> node.get("/video").ok().at("/problem/text").asText(), shown -> shown.contains(text));
    }

    private static void awaitCodec(String codec) {
        await().atMost(Duration.ofMinutes(1))
                .until(
                        () -> node.get("/video").ok(),
                        video -> video.get("receiving").asBoolean()
                                && video.get("codec").asText().equals(codec));
    }
}
