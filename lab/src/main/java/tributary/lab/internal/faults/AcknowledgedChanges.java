package tributary.lab.internal.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import tributary.config.internal.Json;
import tributary.lab.internal.flight.Deployment;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.flight.Wait;
import tributary.lab.internal.hosts.Host;

/** The pairings and revocations that the receiver has acknowledged, and so must never forget. */
public final class AcknowledgedChanges {
    private final Deployment deployment;
    private final LabNode receiver;
    private final Host stranger;
    private final Set<String> paired = new TreeSet<>();
    private final Set<String> revoked = new TreeSet<>();
    private int phantoms;

    public AcknowledgedChanges(Deployment deployment, Host stranger) {
        this.deployment = deployment;
        this.receiver = deployment.receiver();
        this.stranger = stranger;
        deployment.relays().forEach(relay -> paired.add(relay.id()));
    }

    /** Puts a request on the pending list, from a device that is nothing but that request, and returns its id. */
    public String askAsPhantom() throws IOException {
        String id = "phantom-" + ++phantoms;
        receiver.call("POST", "/pair/accept", Map.of("duration_s", 300));
        Wait.until(id + " is pending", Duration.ofMinutes(1), () -> {
            ask(id);
            return deployment.isPending(id);
        });
        return id;
    }

    /** Whether the receiver lists a request under this id, when it is sent again and again to an open window. */
    boolean isHeardAsking(String id) throws IOException {
        String control = askAsPhantom();
        for (int i = 0; i < 3; i++) {
            ask(id);
            Wait.sleep(Duration.ofMillis(100));
        }
        boolean heard = deployment.isPending(control) && deployment.isPending(id);
        receiver.call("POST", "/pair/close", Map.of());
        return heard;
    }

    public void approve(String id) throws IOException {
        receiver.call("POST", "/pair/approve/" + id, Map.of());
        paired.add(id);
    }

    public void revoke(String id) throws IOException {
        // A revocation that is not acknowledged may or may not have happened.
        paired.remove(id);
        receiver.call("POST", "/pair/revoke/" + id, Map.of());
        revoked.add(id);
    }

    /** The acknowledged changes that the receiver does not know now. */
    public Set<String> broken() throws IOException {
        var broken = new TreeSet<String>();
        JsonNode devices = receiver.get("/pair/devices");
        var relays = devices.path("paired").valueStream().map(JsonNode::asText).toList();
        var refused =
                devices.path("revoked").valueStream().map(JsonNode::asText).toList();
        paired.stream().filter(id -> !relays.contains(id)).forEach(id -> broken.add("pairing of " + id));
        revoked.stream()
                .filter(id -> !refused.contains(id) || relays.contains(id))
                .forEach(id -> broken.add("revocation of " + id));
        return broken;
    }

    private void ask(String id) throws IOException {
        var publicKey = new byte[32];
        new Random(id.hashCode()).nextBytes(publicKey);
        byte[] request = Json.text(Map.of(
                        "type",
                        "join",
                        "device_id",
                        id,
                        "pubkey_hex",
                        HexFormat.of().formatHex(publicKey)))
                .getBytes(UTF_8);
        try (DatagramSocket socket = stranger.inside().call(DatagramSocket::new)) {
            socket.send(new DatagramPacket(
                    request,
                    request.length,
                    new InetSocketAddress(receiver.host().address(), 5801)));
        }
    }
}
