package tributary.dataplane.internal.support;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** A token bucket: {@code burst} units at once, and then one per interval. It allocates nothing. For one thread. */
public final class RateLimiter {
    private final long intervalNs;
    private final long burstNs;
    private long fullAtNs;
    private boolean used;

    public RateLimiter(long burst, Duration interval) {
        this.intervalNs = interval.toNanos();
        this.burstNs = burst * intervalNs;
    }

    public boolean tryAcquire(long nowNs) {
        return acquire(1, nowNs) == 0;
    }

    /** Takes that many units and returns 0, or takes none and returns the nanoseconds until they are there. */
    public long acquire(long units, long nowNs) {
        long owedNs = (used ? Math.max(0, fullAtNs - nowNs) : 0) + units * intervalNs;
        if (owedNs > burstNs) {
            return owedNs - burstNs;
        }
        used = true;
        fullAtNs = nowNs + owedNs;
        return 0;
    }

    public void release(long units) {
        fullAtNs -= units * intervalNs;
    }

    /** A limiter for each key. Beyond its bound, the key that was used least recently is forgotten. */
    public static final class PerKey<K> {
        private static final int MAX_KEYS = 4096;

        private final long burst;
        private final Duration interval;
        private final Map<K, RateLimiter> limiters = new LinkedHashMap<>(16, 0.75f, true);

        public PerKey(long burst, Duration interval) {
            this.burst = burst;
            this.interval = interval;
        }

        public RateLimiter of(K key) {
            RateLimiter limiter = limiters.computeIfAbsent(key, unused -> new RateLimiter(burst, interval));
            if (limiters.size() > MAX_KEYS) {
                limiters.remove(limiters.keySet().iterator().next());
            }
            return limiter;
        }
    }
}
