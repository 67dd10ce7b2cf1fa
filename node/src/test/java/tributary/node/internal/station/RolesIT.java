package tributary.node.internal.station;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tributary.node.EventLog;
import tributary.node.NodeProcess;
import tributary.protocol.Recording;
import tributary.protocol.internal.pairing.Invite;
import tributary.protocol.internal.pairing.JoinRequest;
import tributary.protocol.internal.pairing.PairingKey;
import tributary.protocol.wfb.LinkKeys;

/** One node's roles, files and refusals. Each test sets the role that it needs. */
class RolesIT {
    private static NodeProcess node;

    @BeforeAll
    static void start() {
        node = NodeProcess.prepare("--device-id", "base")
                .config("cluster.mdns = false")
                .launch()
                .awaitReady();
        assertThat(node.cli("gs", "role", "show").out().strip())
                .isEqualTo("current: direct, configured: direct, mesh_capable: true");
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    @Test
    void aReceiverMakesItsMeshAndKeepsIt() throws IOException {
        become("direct");
        try (EventLog events = node.events()) {
            assertThat(node.cli("role", "set", "Receiver").out()).startsWith("current: receiver, configured: receiver");
            assertThat(events.await("role_changed").path("role").asText()).isEqualTo("receiver");
        }
        String id = Files.readString(file("mesh/id"));

        assertThat(id).matches("ados-[0-9a-f]{10}\n");
        assertThat(file("mesh/role")).hasContent("receiver");
        assertThat(file("mesh/psk.key")).hasSize(32);
        assertThat(mode("mesh/psk.key")).isEqualTo("rw-------");
        assertThat(mode("mesh/authority.json")).isEqualTo("rw-------");
        assertThat(node.cli("mesh", "health").out()).startsWith("up: true, peer_count: 0");
        assertThat(node.get("/wfb/receiver/relays").text()).isEqualTo("{\"relays\":[]}");
        become("direct");
        become("receiver");
        assertThat(node.get("/mesh").ok().path("mesh_id").asText()).isEqualTo(id.strip());
    }

    @Test
    void aRoleWhosePortIsTakenIsRolledBack() throws IOException {
        become("direct");
        InetAddress address = InetAddress.getByName(node.address());
        try (var fragments = new DatagramSocket(5800, address)) {
            assertRolledBack(fragments.getLocalPort());
        }
        try (var cluster = new ServerSocket(2552, 1, address)) {
            assertRolledBack(cluster.getLocalPort());
        }
        become("receiver");
    }

    private static void assertRolledBack(int port) {
        var refused = node.put("/role", Map.of("role", "receiver"));

        assertThat(refused.errorCode()).isEqualTo("E_BIND_FAILED");
        assertThat(refused.errorMessage()).contains(Integer.toString(port));
        assertThat(node.get("/role").text()).contains("\"role\":\"direct\",\"configured\":\"direct\"");
        assertThat(node.get("/mesh").ok().path("up").asBoolean()).isFalse();
        assertThat(file("mesh/role")).hasContent("direct");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            direct   | PUT  | /role              | {"role": "pilot"}     | 400 | E_INVALID_ROLE        | pilot
            direct   | PUT  | /role              | {"role": "relay"}     | 409 | E_NOT_PAIRED          | mesh join
            direct   | POST | /pair/accept       | {}                    | 409 | E_WRONG_ROLE          | receiver
            direct   | POST | /pair/revoke/north | {}                    | 409 | E_WRONG_ROLE          | receiver
            direct   | POST | /pair/leave        | {}                    | 409 | E_NOT_PAIRED          | not paired
            direct   | POST | /pair/join         | {"receiver_port": 0}  | 400 | E_BAD_REQUEST         | receiver_port
            direct   | PUT  | /wfb/config        | {"max_hold_ms": -1}   | 400 | E_BAD_REQUEST         | max_hold_ms
            direct   | PUT  | /wfb/key           | {"key_base64": "AA"}  | 400 | E_BAD_REQUEST         | 64 bytes
            receiver | POST | /pair/accept       | {"duration_s": 4}     | 400 | E_BAD_REQUEST         | 5 to 300
            receiver | POST | /pair/accept       | {"duration_s": 301}   | 400 | E_BAD_REQUEST         | 5 to 300
            receiver | POST | /pair/approve/late | {}                    | 410 | E_PAIR_WINDOW_EXPIRED | closed
            receiver | POST | /pair/revoke/a%20b | {}                    | 400 | E_BAD_REQUEST         | device id
            receiver | POST | /pair/join         | {}                    | 409 | E_WRONG_ROLE          | receiver
            receiver | PUT  | /mesh/config       | {"channel": 20}       | 400 | E_BAD_REQUEST         | channel
            receiver | PUT  | /mesh/config       | {"mesh_id": "a b"}    | 400 | E_BAD_REQUEST         | mesh_id
            """)
    void aRefusalNamesItsCause(
            String role, String method, String path, String body, int status, String code, String cause) {
        become(role);

        var answer = node.send(method, path, body);

        assertThat(answer.status()).isEqualTo(status);
        assertThat(answer.errorCode()).isEqualTo(code);
        assertThat(answer.errorMessage()).contains(cause);
        assertThat(node.get("/role").ok().path("role").asText()).isEqualTo(role);
    }

    @Test
    void aRequestOfThreeFieldsGetsItsInviteTwiceInOnePacketEach() throws IOException {
        become("receiver");
        byte[] droneKey = Recording.resource("gs.key");
        node.put("/wfb/key", Map.of("key_base64", Base64.getEncoder().encodeToString(droneKey)))
                .ok();
        JsonNode window = node.post("/pair/accept").ok();
        assertThat(window.path("closes_at_ms").asLong()
                        - window.path("opened_at_ms").asLong())
                .isEqualTo(60_000);
        var key = new PairingKey();
        String deviceId = "x".repeat(64);
        try (DatagramSocket relay = ask(deviceId, key)) {
            Meshes.awaitPending(node, deviceId);
            assertThat(node.post("/pair/approve/other").errorCode()).isEqualTo("E_PAIR_REQUEST_NOT_FOUND");
            node.post("/pair/approve/" + deviceId).ok();

            byte[] datagram = receive(relay);
            Invite invite = key.open(datagram).orElseThrow().invite();
            assertThat(receive(relay)).isEqualTo(datagram).hasSizeLessThanOrEqualTo(1472);
            assertThat(invite.wfbRxKey()).isEqualTo(HexFormat.of().formatHex(droneKey));
            assertThat(invite.meshPsk()).isEqualTo(HexFormat.of().formatHex(Files.readAllBytes(file("mesh/psk.key"))));
            assertThat(invite.expiresAtMs() - invite.issuedAtMs()).isEqualTo(120_000);
            assertThat(invite.receiverMdnsHost()).isEqualTo(node.address());
        } finally {
            assertThat(node.post("/pair/close").ok().path("closed").asBoolean()).isTrue();
        }
    }

    @Test
    void twoKeysForOneIdAreFlaggedAndNeedTheFingerprint() throws IOException {
        become("receiver");
        node.post("/pair/accept").ok();
        var honest = new PairingKey();
        try (DatagramSocket relay = ask("twin", honest)) {
            ask("twin", new PairingKey()).close();
            Meshes.eventually("the conflict")
                    .until(() ->
                            Meshes.awaitPending(node, "twin").path("conflict").asBoolean());

            assertThat(node.post("/pair/approve/twin").errorCode()).isEqualTo("E_PAIR_CONFLICT");
            assertThat(node.cli("mesh", "pending").out())
                    .contains(honest.publicKey().fingerprint());
            node.post(
                            "/pair/approve/twin",
                            Map.of("fingerprint", honest.publicKey().fingerprint()))
                    .ok();
            assertThat(honest.open(receive(relay))).isPresent();
        } finally {
            node.post("/pair/close").ok();
        }
    }

    @Test
    void aNewDroneKeyKeepsTheOneBeforeIt() throws IOException {
        node.put("/wfb/key", Map.of("password", "first")).ok();
        JsonNode tuning = node.put("/wfb/key", Map.of("password", "second")).ok();

        var second = LinkKeys.fromPassword("second").ground();
        assertThat(tuning.path("key_fingerprint").asText()).isEqualTo(second.fingerprint());
        assertThat(file("wfb/rx.key")).hasBinaryContent(second.bytes());
        assertThat(mode("wfb/rx.key")).isEqualTo("rw-------");
        assertThat(file("wfb/rx.key.previous"))
                .hasBinaryContent(LinkKeys.fromPassword("first").ground().bytes());
    }

    @Test
    void settingsOutlastARestartAndADamagedIdentityLeavesTheNodeDirect() throws IOException {
        become("receiver");
        node.put("/mesh/config", Map.of("channel", 44, "carrier", "IBSS")).ok();
        node.put("/wfb/config", Map.of("max_hold_ms", 0, "forwarding", "all")).ok();
        node.stop();
        byte[] authority = Files.readAllBytes(file("mesh/authority.json"));
        Files.write(file("mesh/authority.json"), Arrays.copyOf(authority, 100));

        node.launch().awaitReady();

        assertThat(node.cli("role", "show").out())
                .contains("current: direct, configured: receiver", "authority.json is damaged");
        assertThat(Meshes.management(node, "/ready").status()).isEqualTo(500);
        assertThat(node.get("/mesh/config").text()).contains("\"channel\":44,\"carrier\":\"ibss\"");
        assertThat(node.get("/wfb/config").text()).contains("\"max_hold_ms\":0,\"forwarding\":\"all\"");
        Files.write(file("mesh/authority.json"), authority);
        become("receiver");
        assertThat(node.get("/role").ok().path("problem").isNull()).isTrue();
    }

    private static void become(String role) {
        node.put("/role", Map.of("role", role)).ok();
    }

    private static Path file(String name) {
        return node.home().resolve(name);
    }

    private static String mode(String name) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file(name)));
    }

    private static DatagramSocket ask(String deviceId, PairingKey key) throws IOException {
        var socket = new DatagramSocket(new InetSocketAddress(NodeProcess.randomLoopbackAddress(), 0));
        socket.setSoTimeout(60_000);
        byte[] request = "{\"type\": \"join\", \"device_id\": \"%s\", \"pubkey_hex\": \"%s\"}"
                .formatted(deviceId, key.publicKey().hex())
                .getBytes(UTF_8);
        socket.send(
                new DatagramPacket(request, request.length, new InetSocketAddress(node.address(), JoinRequest.PORT)));
        return socket;
    }

    private static byte[] receive(DatagramSocket socket) throws IOException {
        var packet = new DatagramPacket(new byte[4096], 4096);
        socket.receive(packet);
        return Arrays.copyOf(packet.getData(), packet.getLength());
    }
}
