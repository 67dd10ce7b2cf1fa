package tributary.protocol.internal.beacon;

/**
 * What one node of the mesh says of itself.
 *
 * @param mac in lower case, with colons
 * @param gateway whether it offers itself as a gateway
 * @param tq the share of its beacons that the receiver answered, from 0 to 255
 */
public record Member(String deviceId, String mac, boolean gateway, int downKbps, int upKbps, int tq) {
    public static final int BEST_TQ = 255;

    public Member withGateway(boolean offered) {
        return new Member(deviceId, mac, offered, downKbps, upKbps, tq);
    }

    public Member withTq(int measured) {
        return new Member(deviceId, mac, gateway, downKbps, upKbps, measured);
    }
}
