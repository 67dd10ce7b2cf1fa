package tributary.node.internal.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.ConnectException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tributary.node.EventLog;
import tributary.node.Listener;
import tributary.node.NodeProcess;
import tributary.protocol.Clip;

/** A node set up as a recorder beside MediaMTX, hearing three radio ports at once, each with its own FEC. */
class StreamsIT {
    private static final List<byte[]> VIDEO = Clip.named("h264-small");
    private static final List<byte[]> MAVLINK = Clip.named("mavlink");
    private static final List<byte[]> OTHER = Clip.named("any-size").subList(0, 100);

    @TempDir
    Path directory;

    @Test
    void eachRadioPortGoesToItsOwnOutputs() throws Exception {
        try (Listener video = new Listener();
                Listener mavlink = new Listener();
                Listener other = new Listener();
                NodeProcess node = TestDrone.node(directory)
                        .config("""
                                output = "%s"
                                telemetry.output = "%s"
                                more-streams = ["32=%s"]
                                whep.enabled = false
                                recording.always = true
                                """.formatted(video.output(), mavlink.output(), other.output()))
                        .launch()
                        .awaitReady();
                EventLog events = node.events();
                TestDrone camera = new TestDrone(node);
                TestDrone autopilot = new TestDrone(node, 16, 1, 2);
                TestDrone payload = new TestDrone(node, 32, 4, 5)) {
            for (int part = 0; part < 10; part++) {
                camera.send(tenth(VIDEO, part));
                autopilot.send(tenth(MAVLINK, part));
                payload.send(tenth(OTHER, part));
            }
            Map.of(video, VIDEO, mavlink, MAVLINK, other, OTHER)
                    .forEach((listener, sent) -> assertThat(listener.awaitPackets(got -> got.size() >= sent.size()))
                            .containsExactlyElementsOf(sent));

            assertThat(events.await("telemetry").at("/position/lat_deg").asDouble())
                    .isBetween(46.79, 46.81);
            JsonNode telemetry = node.get("/telemetry").ok();
            assertThat(telemetry.at("/attitude/roll_deg").asDouble()).isEqualTo(11.46);
            assertThat(telemetry.get("malformed").asInt()).isZero();

            await().atMost(Duration.ofMinutes(1))
                    .until(() -> node.get("/recordings")
                                    .ok()
                                    .at("/recordings/0/bytes")
                                    .asInt()
                            > 200_000);
            assertThat(node.post(node.url() + "/ados/whep", "v=0").errorMessage())
                    .contains("turned off");
            assertThatThrownBy(() -> new Socket(node.address(), 8889).close()).isInstanceOf(ConnectException.class);
        }
    }

    private static List<byte[]> tenth(List<byte[]> payloads, int part) {
        return payloads.subList(part * payloads.size() / 10, (part + 1) * payloads.size() / 10);
    }
}
