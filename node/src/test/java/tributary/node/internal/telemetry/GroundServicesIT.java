package tributary.node.internal.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static tributary.protocol.wfb.ChannelId.DEFAULT_LINK_ID;

import com.fasterxml.jackson.databind.JsonNode;
import io.dronefleet.mavlink.MavlinkConnection;
import io.dronefleet.mavlink.common.RadioStatus;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import tributary.config.internal.Json;
import tributary.node.NodeProcess;
import tributary.node.internal.video.TestDrone;
import tributary.protocol.Recording;
import tributary.protocol.internal.ados.AdosFrame;
import tributary.protocol.internal.ip.UdpPacket;

@Timeout(300)
class GroundServicesIT {
    private static final byte[] HEARTBEAT = HexFormat.of().parseHex("fd090000000101000000030000000203810403f692");

    @TempDir
    Path directory;

    @Test
    void anOpenIpcDroneIsScoredAndItsLinkReported() throws Exception {
        try (NodeProcess node = TestDrone.node(directory)
                        .config("adaptive-link.enabled = true\ntunnel.enabled = false\n")
                        .launch()
                        .awaitReady();
                var drone = new AirLink(node);
                Socket mavlink = connect(node, 5760);
                Socket statistics = connect(node, 8103)) {
            List<byte[]> tunnel = drone.listen(DEFAULT_LINK_ID, 160);
            drone.repeat(DEFAULT_LINK_ID, 0, new byte[200]);
            assertThat(videoStatistics(statistics).findValuesAsText("rssi_avg")).containsExactly("-50");
            assertThat(node.get("/problems").text()).contains("adaptive link cannot reach");
            assertThat(tunnel).isEmpty();
            assertThat(mavlink.getInputStream().available())
                    .as("RADIO_STATUS with the uplink off")
                    .isZero();

            node.put("/wfb/uplink", Map.of("enabled", true)).ok();
            eventually(() -> !tunnel.isEmpty());
            byte[] payload = tunnel.get(0);
            UdpPacket report =
                    UdpPacket.read(payload, 2, payload.length - 2, 9999).orElseThrow();
            assertThat(report.destination().getHostString()).isEqualTo("10.5.0.10");
            assertThat(new String(report.payload(), StandardCharsets.US_ASCII).substring(4))
                    .matches("\\d+:1300:1300:\\d+:\\d+:-50:0:1:0:0(:[a-z]{4})?");
            var program = MavlinkConnection.create(mavlink.getInputStream(), mavlink.getOutputStream());
            eventually(() -> program.next().getPayload() instanceof RadioStatus status && status.rssi() == 256 - 50);

            assertThat(node.put("/wfb/adaptive-link", Map.of("enabled", false))
                            .ok()
                            .get("running")
                            .asBoolean())
                    .isFalse();
        }
    }

    @Test
    void anAdosDroneNeedsOneSetting() throws Exception {
        try (NodeProcess node = TestDrone.node(directory)
                        .config(
                                "drone-kind = ados\nuplink.enabled = true\nadaptive-link.enabled = true\ntelemetry.radio-status = never\n")
                        .launch()
                        .awaitReady();
                var drone = new AirLink(node);
                Socket mavlink = connect(node, 5760)) {
            List<byte[]> up = drone.listen(256, 3);
            byte[] wrapped = AdosFrame.wrap(AdosFrame.MAVLINK, HEARTBEAT);
            drone.repeat(257, 0, new byte[200]);
            drone.repeat(257, 2, wrapped);
            assertThat(mavlink.getInputStream().readNBytes(HEARTBEAT.length)).isEqualTo(HEARTBEAT);

            eventually(() -> {
                mavlink.getOutputStream().write(HEARTBEAT);
                return up.stream().anyMatch(payload -> Arrays.equals(payload, wrapped));
            });
            eventually(() -> up.stream()
                    .anyMatch(payload -> AdosFrame.channel(payload, 0, payload.length) == AdosFrame.LINK_FEEDBACK));
        }
    }

    @Test
    void telemetryInTheTunnelIsShownAndATakenPortStopsNothing() throws Exception {
        Path capture = directory.resolve("tunnel.pcap");
        try (InputStream recorded = getClass().getResourceAsStream("/cameras/mavlink-in-tunnel.pcap")) {
            Files.copy(recorded, capture);
        }
        NodeProcess prepared = NodeProcess.prepare(
                "--radio",
                "pcap:" + capture,
                "--key",
                Recording.copy("gs.key", directory).toString());
        try (var taken = new ServerSocket(5760, 1, InetAddress.getByName(prepared.address()));
                NodeProcess node = prepared.launch().awaitReady()) {
            eventually(() -> node.get("/telemetry").ok().get("messages").asInt() >= 120);
            assertThat(node.get("/telemetry").ok().get("flight").isObject()).isTrue();
            assertThat(node.get("/mavlink").ok().get("in_tunnel").asBoolean()).isTrue();
            assertThat(node.get("/problems").text()).contains(":" + taken.getLocalPort() + " for telemetry.tcp");
        }
    }

    private static JsonNode videoStatistics(Socket statistics) throws IOException {
        var lines = new BufferedReader(new InputStreamReader(statistics.getInputStream(), StandardCharsets.UTF_8));
        JsonNode record;
        do {
            record = Json.MAPPER.readTree(lines.readLine());
        } while (!record.path("id").asText().equals("video rx")
                || record.at("/packets/out/0").asInt() == 0);
        return record;
    }

    private static Socket connect(NodeProcess node, int port) throws IOException {
        var socket = new Socket(node.address(), port);
        socket.setSoTimeout(60_000);
        return socket;
    }

    private static void eventually(Callable<Boolean> condition) {
        await().atMost(Duration.ofMinutes(1)).until(condition);
    }
}
