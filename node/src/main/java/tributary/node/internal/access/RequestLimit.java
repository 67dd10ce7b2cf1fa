package tributary.node.internal.access;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import tributary.dataplane.internal.support.NodeClock;
import tributary.dataplane.internal.support.RateLimiter;
import tributary.node.internal.api.ApiException;

/** Answers 429, with that reason and the time to wait, to a caller that is over its rate. */
record RequestLimit(RateLimiter.PerKey<String> limiters, String reason, NodeClock clock) {
    RequestLimit(int burst, Duration interval, String reason, NodeClock clock) {
        this(new RateLimiter.PerKey<>(burst, interval), reason, clock);
    }

    synchronized void take(String key) {
        long waitNs = limiters.of(key).acquire(1, TimeUnit.MILLISECONDS.toNanos(clock.monotonicMs()));
        if (waitNs > 0) {
            throw ApiException.tooManyRequests(reason, Duration.ofNanos(waitNs));
        }
    }

    synchronized void giveBack(String key) {
        limiters.of(key).release(1);
    }
}
