package tributary.dataplane.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class RateLimiterTest {
    private static final long SECOND = 1_000_000_000L;

    @Test
    void aBurstIsFollowedByOneUnitPerInterval() {
        var limiter = new RateLimiter(3, Duration.ofSeconds(1));
        long start = -5 * SECOND;

        assertThat(limiter.acquire(3, start)).isZero();
        assertThat(limiter.acquire(2, start)).isEqualTo(2 * SECOND);
        assertThat(limiter.tryAcquire(start + SECOND - 1)).isFalse();
        assertThat(limiter.tryAcquire(start + SECOND)).isTrue();
        assertThat(limiter.acquire(4, start + 100 * SECOND))
                .as("a rest saves up one burst")
                .isEqualTo(SECOND);
    }

    @Test
    void oneKeyDoesNotSpendAnothers() {
        var limiters = new RateLimiter.PerKey<String>(1, Duration.ofSeconds(1));

        assertThat(limiters.of("a").tryAcquire(0)).isTrue();
        assertThat(limiters.of("a").tryAcquire(0)).isFalse();
        assertThat(limiters.of("b").tryAcquire(0)).isTrue();
        limiters.of("a").release(1);
        assertThat(limiters.of("a").tryAcquire(0)).isTrue();
    }
}
