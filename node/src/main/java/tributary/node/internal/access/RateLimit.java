package tributary.node.internal.access;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import tributary.dataplane.internal.support.NodeClock;
import tributary.node.internal.api.ApiException;

/** Lets each key act {@code burst} times at once, and then once per interval. */
final class RateLimit {
    private static final int MAX_KEYS = 4096;

    private final int burst;
    private final long intervalMs;
    private final String reason;
    private final NodeClock clock;
    /** When each key will have its whole burst again; the longest unused first. */
    private final Map<String, Long> restedAtMs = new LinkedHashMap<>(16, 0.75f, true);

    RateLimit(int burst, Duration interval, String reason, NodeClock clock) {
        this.burst = burst;
        this.intervalMs = interval.toMillis();
        this.reason = reason;
        this.clock = clock;
    }

    /** Throws a 429 that says how long to wait. */
    synchronized void take(String key) {
        long nowMs = clock.monotonicMs();
        long restedMs = Math.max(nowMs, restedAtMs.getOrDefault(key, nowMs)) + intervalMs;
        long waitMs = restedMs - nowMs - burst * intervalMs;
        if (waitMs > 0) {
            throw ApiException.tooManyRequests(reason, Duration.ofMillis(waitMs));
        }
        restedAtMs.put(key, restedMs);
        if (restedAtMs.size() > MAX_KEYS) {
            restedAtMs.remove(restedAtMs.keySet().iterator().next());
        }
    }

    synchronized void giveBack(String key) {
        restedAtMs.computeIfPresent(key, (same, restedMs) -> restedMs - intervalMs);
    }
}
