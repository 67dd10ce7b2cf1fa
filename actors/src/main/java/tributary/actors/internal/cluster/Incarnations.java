package tributary.actors.internal.cluster;

import akka.cluster.Gossip;
import akka.cluster.UniqueAddress;
import akka.cluster.VectorClock;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The actor systems that have shaken hands, and the one that speaks for each device now. */
final class Incarnations {
    /** More than the tombstones that fit in a frame. */
    private static final int MAX_KNOWN = 4096;

    private final Map<String, UniqueAddress> current = new HashMap<>();
    /** By their names in a vector clock; the one unused for longest first. */
    private final Map<String, UniqueAddress> known = new LinkedHashMap<>(16, 0.75f, true);

    Incarnations(UniqueAddress self) {
        known.put(clockName(self), self);
    }

    Optional<UniqueAddress> of(String deviceId) {
        return Optional.ofNullable(current.get(deviceId));
    }

    void add(String deviceId, UniqueAddress incarnation) {
        current.put(deviceId, incarnation);
        known.put(clockName(incarnation), incarnation);
        if (known.size() > MAX_KNOWN) {
            known.remove(known.keySet().iterator().next());
        }
    }

    /** Akka tells the senders of messages apart by the uid alone. */
    boolean isTaken(long uid) {
        return known.values().stream().anyMatch(incarnation -> incarnation.longUid() == uid);
    }

    boolean knows(UniqueAddress incarnation) {
        return knowsClockName(clockName(incarnation));
    }

    boolean knowsClockName(String name) {
        return known.get(name) != null;
    }

    static String clockName(UniqueAddress incarnation) {
        return VectorClock.Node$.MODULE$.apply(Gossip.vclockName(incarnation));
    }
}
