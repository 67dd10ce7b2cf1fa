package tributary.protocol.internal.beacon;

import java.util.List;

/** The exchange by which a relay and its receiver learn, within seconds, whether the other is still there. */
public sealed interface BeaconMessage {
    /** The relay whose link key proves the message. */
    String relayId();

    long sequence();

    /**
     * From a relay.
     *
     * @param token of the last answer that the relay heard; it shows that the beacon is no replay
     */
    record Beacon(long sequence, long token, Member sender) implements BeaconMessage {
        @Override
        public String relayId() {
            return sender.deviceId();
        }
    }

    /**
     * From the receiver.
     *
     * @param sequence of the beacon answered
     * @param selectedMac the gateway in use, or empty
     * @param preference {@code auto}, {@code off} or the pinned MAC
     * @param members the receiver and then each live relay; empty in the answers that carry no news
     */
    record Answer(
            String relayId, long sequence, long token, String selectedMac, String preference, List<Member> members)
            implements BeaconMessage {}
}
