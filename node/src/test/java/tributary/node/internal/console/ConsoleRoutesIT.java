package tributary.node.internal.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tributary.node.ApiClient.Answer;
import tributary.node.EventLog;
import tributary.node.NodeProcess;

class ConsoleRoutesIT {
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static NodeProcess node;

    @BeforeAll
    static void start() {
        node = NodeProcess.prepare()
                .config("console.poll-interval = 2s\ncluster.mdns = false")
                .launch()
                .awaitReady();
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @Test
    void theScriptIsCompressedAndNotSentTwice() {
        String script = node.url() + "/console/main.js";
        Answer plain = node.get(script);

        assertThat(plain.header("Content-Type")).startsWith("text/javascript");
        Answer packed = node.withHeader("Accept-Encoding", "gzip").get(script);
        assertThat(packed.header("Content-Encoding")).isEqualTo("gzip");
        assertThat(node.withHeader("If-None-Match", plain.header("ETag"))
                        .get(script)
                        .status())
                .isEqualTo(304);
    }

    @ParameterizedTest
    @ValueSource(strings = {"none.js", "index.html", "..%2Fnode.conf", "assets/..%2Fmain.js"})
    void onlyTheBundleIsServed(String name) {
        assertThat(node.get(node.url() + "/console/" + name).status()).isEqualTo(404);
    }

    @Test
    void thePolicyLetsInTheTilesAndNothingElse() {
        assertThat(policy()).startsWith("default-src 'none'").doesNotContain("unsafe", "http");

        setTiles("https://{s}.tiles.example:8443/{z}/{x}/{y}.png?key=a;b").ok();
        assertThat(policy()).endsWith("img-src 'self' data: https://*.tiles.example:8443");
        setTiles("").ok();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "https://a.example/1.png",
                "https://a; script-src */{z}/{x}/{y}",
                "file:///{z}/{x}/{y}",
                "https://a.example/{z}/{x}/{y}/{key}"
            })
    void anOddTileUrlIsRefused(String url) {
        assertThat(setTiles(url).errorMessage()).contains("https://HOST/{z}/{x}/{y}.png");
        assertThat(node.get("/map").ok().get("tile_url").asText()).isEmpty();
    }

    @Test
    void anOddPositionIsRefused() {
        assertThat(node.put("/map/positions/a", Map.of("lat", 91, "lon", 0)).errorMessage())
                .contains("-90 to 90");
        assertThat(node.put("/map/positions/a", Map.of("lat", 1)).errorMessage())
                .contains("lon");
        assertThat(node.put("/map/positions/%3Cb%3E", Map.of("lat", 1, "lon", 1))
                        .errorMessage())
                .contains("device id");
    }

    @Test
    void aStreamGivesASnapshotAndThenOnlyWhatChanged() {
        try (EventLog frames = node.webSocket("/ws/live")) {
            JsonNode first = awaitFrame(frames, frame -> true);
            assertThat(first.get("type").asText()).isEqualTo("snapshot");
            assertThat(first.at("/sections/role")).isEqualTo(node.get("/role").ok());

            node.put("/map/positions/ridge", Map.of("lat", 46.5, "lon", 8)).ok();
            node.put("/role", Map.of("role", "receiver")).ok();
            awaitFrame(frames, frame -> frame.at("/sections/devices").isObject());
            node.put("/role", Map.of("role", "direct")).ok();
            awaitFrame(frames, frame -> frame.at("/sections/devices").isNull());

            assertThat(frames.all())
                    .filteredOn(frame ->
                            frame.at("/sections/map/positions/ridge/lat").asDouble() == 46.5)
                    .hasSize(1);
            assertThat(frames.all().stream()
                            .flatMap(frame -> frame.get("events").valueStream()))
                    .doesNotHaveDuplicates()
                    .anyMatch(event -> event.get("kind").asText().equals("role_changed"));
        }
    }

    @Test
    void pagesBeyondTheLimitAreToldToPoll() {
        List<EventLog> streams = new ArrayList<>();
        try {
            // A stream of another test may take a moment to be counted out.
            await().atMost(PATIENCE)
                    .pollInterval(Duration.ofMillis(1))
                    .ignoreExceptions()
                    .until(() -> {
                        streams.add(node.webSocket("/ws/live"));
                        return streams.size() == LiveState.MAX_STREAMS;
                    });
            streams.forEach(stream -> awaitFrame(stream, frame -> true));

            assertThat(node.get("/ws/live").errorCode()).isEqualTo("E_TOO_MANY_STREAMS");
            assertThat(node.get("/live").ok().get("poll_interval_ms").asInt()).isEqualTo(2000);
        } finally {
            streams.forEach(EventLog::close);
        }
        await().atMost(PATIENCE).until(() -> node.get("/ws/live").status() != 503);
    }

    private static JsonNode awaitFrame(EventLog frames, Predicate<JsonNode> wanted) {
        return await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .until(() -> frames.all().stream().filter(wanted).findFirst(), found -> found.isPresent())
                .orElseThrow();
    }

    private static Answer setTiles(String url) {
        return node.put("/map/tiles", Map.of("tile_url", url, "tile_credit", ""));
    }

    private static String policy() {
        return node.get(node.url() + "/").header("Content-Security-Policy");
    }
}
