package tributary.dataplane.internal.relay;

/**
 * A paired relay whose fragments the receiver accepts.
 *
 * @param linkKeyHex the 32 secret bytes that the two share since pairing
 */
public record RelayGrant(String deviceId, String linkKeyHex) {
    @Override
    public String toString() {
        return "RelayGrant[" + deviceId + "]";
    }
}
