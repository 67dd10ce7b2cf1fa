package tributary.actors.internal.gateway;

import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import tributary.protocol.internal.beacon.BeaconMessage.Beacon;

/**
 * The receiver's list of live relays. A token is the receiver's own clock, and a relay lives as long as the newest token
 * that it sent back is fresh. So neither a replayed beacon nor a link that works one way keeps it alive.
 */
final class LiveRelays {
    private record Entry(Beacon beacon, Peer peer) {}

    private final Map<String, Entry> entries = new TreeMap<>();
    private final long tokenOffset;

    /** The offset is random, so that the tokens of an earlier run mean nothing. */
    LiveRelays(long tokenOffset) {
        this.tokenOffset = tokenOffset;
    }

    long token(long nowMs) {
        return nowMs + tokenOffset;
    }

    void heard(Beacon beacon, InetAddress from, long nowMs) {
        Entry last = entries.get(beacon.relayId());
        if (isFresh(beacon, nowMs) && (last == null || follows(beacon, last.beacon()))) {
            entries.put(beacon.relayId(), new Entry(beacon, new Peer(beacon.sender(), from, nowMs)));
        }
    }

    void keepOnly(Set<String> relayIds) {
        entries.keySet().retainAll(relayIds);
    }

    List<Peer> live(long nowMs) {
        return entries.values().stream()
                .filter(entry -> isFresh(entry.beacon(), nowMs))
                .map(Entry::peer)
                .toList();
    }

    private boolean isFresh(Beacon beacon, long nowMs) {
        long ageMs = token(nowMs) - beacon.token();
        return ageMs >= 0 && ageMs < Peer.DEAD_AFTER_MS;
    }

    private static boolean follows(Beacon next, Beacon last) {
        long later = next.token() - last.token();
        return later > 0 || (later == 0 && next.sequence() - last.sequence() > 0);
    }
}
