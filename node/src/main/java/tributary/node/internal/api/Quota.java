package tributary.node.internal.api;

import java.util.HashMap;
import java.util.Map;
import tributary.dataplane.internal.support.Subscription;

/** Counts what is held, so that no one holder can take all that there is. */
final class Quota<K> {
    private final int mostInAll;
    private final int mostEach;
    private final Map<K, Integer> held = new HashMap<>();
    private int total;

    Quota(int mostInAll, int mostEach) {
        this.mostInAll = mostInAll;
        this.mostEach = mostEach;
    }

    synchronized boolean hasRoom(K holder) {
        return total < mostInAll && held.getOrDefault(holder, 0) < mostEach;
    }

    synchronized Subscription take(K holder) {
        total++;
        held.merge(holder, 1, Integer::sum);
        return () -> giveBack(holder);
    }

    private synchronized void giveBack(K holder) {
        total--;
        held.computeIfPresent(holder, (key, count) -> count == 1 ? null : count - 1);
    }
}
