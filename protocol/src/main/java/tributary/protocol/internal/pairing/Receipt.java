package tributary.protocol.internal.pairing;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;

/**
 * The receiver's answer to a request that waits for approval. It lets the relay show the receiver's fingerprint, and is
 * shorter than any request, so a forged sender address gains nothing by it.
 */
public record Receipt(PublicPairingKey receiverKey) {
    public static Optional<Receipt> parse(byte[] datagram) {
        JsonNode fields = PairingJson.read(datagram);
        return PairingJson.text(fields, "type").equals("pending")
                ? PublicPairingKey.parse(PairingJson.text(fields, "pubkey_hex")).map(Receipt::new)
                : Optional.empty();
    }

    public byte[] toBytes() {
        return PairingJson.write(PairingJson.MAPPER
                .createObjectNode()
                .put("type", "pending")
                .put("pubkey_hex", receiverKey.hex())
                .put("pairing_version", PairingJson.VERSION));
    }
}
