package tributary.protocol.internal.pairing;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;

/**
 * A relay's request for an invite.
 *
 * @param repeats whether it names a version: its sender repeats it until answered, and understands a {@link Receipt}
 */
public record JoinRequest(String deviceId, PublicPairingKey key, boolean repeats) {
    public static final int PORT = 5801;

    public static Optional<JoinRequest> parse(byte[] datagram) {
        JsonNode fields = PairingJson.read(datagram);
        String deviceId = PairingJson.text(fields, "device_id");
        if (!PairingJson.text(fields, "type").equals("join") || !DeviceIds.isValid(deviceId)) {
            return Optional.empty();
        }
        boolean repeats = fields.path("pairing_version").asInt() >= 1;
        return PublicPairingKey.parse(PairingJson.text(fields, "pubkey_hex"))
                .map(key -> new JoinRequest(deviceId, key, repeats));
    }

    public byte[] toBytes() {
        var fields = PairingJson.MAPPER
                .createObjectNode()
                .put("type", "join")
                .put("device_id", deviceId)
                .put("pubkey_hex", key.hex());
        return PairingJson.write(repeats ? fields.put("pairing_version", PairingJson.VERSION) : fields);
    }
}
