package tributary.actors.internal.membership;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Chooses where a relay sends: to the address that answers, and otherwise to each candidate in turn. */
final class ReceiverFinder {
    private static final long TURN_MS = 2000;

    private Optional<InetAddress> current = Optional.empty();
    private List<InetAddress> known = List.of();
    private long turnEndsMs;

    void answered(InetAddress receiver, long nowMs) {
        current = Optional.of(receiver);
        known = List.of(receiver);
        turnEndsMs = nowMs;
    }

    /** While nothing answers. A candidate that is new gets its turn at once, since it is the likeliest reason for the silence. */
    Optional<InetAddress> choose(List<InetAddress> candidates, long nowMs) {
        List<InetAddress> fresh = new ArrayList<>(candidates);
        fresh.removeAll(known);
        known = candidates;
        if (!fresh.isEmpty()) {
            turnTo(fresh.get(0), nowMs);
        } else if (!candidates.isEmpty() && nowMs >= turnEndsMs) {
            int place = current.map(candidates::indexOf).orElse(-1);
            turnTo(candidates.get((place + 1) % candidates.size()), nowMs);
        }
        return current;
    }

    private void turnTo(InetAddress candidate, long nowMs) {
        current = Optional.of(candidate);
        turnEndsMs = nowMs + TURN_MS;
    }
}
