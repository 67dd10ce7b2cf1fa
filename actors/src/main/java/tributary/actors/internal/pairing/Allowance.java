package tributary.actors.internal.pairing;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** Admits so many things in each period, in all and from one sender. For one thread. */
final class Allowance<S> {
    private final long periodMs;
    private final int perSender;
    private final int inAll;
    private final Map<S, Integer> spent = new HashMap<>();
    private int spentInAll;
    private long period = Long.MIN_VALUE;

    Allowance(Duration period, int perSender, int inAll) {
        this.periodMs = period.toMillis();
        this.perSender = perSender;
        this.inAll = inAll;
    }

    boolean admits(S sender, long nowMs) {
        if (Math.floorDiv(nowMs, periodMs) != period) {
            period = Math.floorDiv(nowMs, periodMs);
            spent.clear();
            spentInAll = 0;
        }
        if (spentInAll >= inAll || spent.getOrDefault(sender, 0) >= perSender) {
            return false;
        }
        spent.merge(sender, 1, Integer::sum);
        spentInAll++;
        return true;
    }
}
