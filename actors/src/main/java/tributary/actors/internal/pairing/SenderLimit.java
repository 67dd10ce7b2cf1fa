package tributary.actors.internal.pairing;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import tributary.dataplane.internal.support.RateLimiter;

/** Bounds how many things are taken in a period, from one sender and in all. For one thread. */
final class SenderLimit<S> {
    private final RateLimiter.PerKey<S> perSender;
    private final RateLimiter inAll;

    SenderLimit(Duration period, int perSender, int inAll) {
        this.perSender = new RateLimiter.PerKey<>(perSender, period.dividedBy(perSender));
        this.inAll = new RateLimiter(inAll, period.dividedBy(inAll));
    }

    boolean admits(S sender, long nowMs) {
        long nowNs = TimeUnit.MILLISECONDS.toNanos(nowMs);
        return perSender.of(sender).tryAcquire(nowNs) && inAll.tryAcquire(nowNs);
    }
}
