package tributary.node.internal.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tributary.node.internal.api.ApiException;

class LoginThrottleTest {
    private final FakeClock clock = new FakeClock();
    private final LoginThrottle guesses = new LoginThrottle(clock);

    @Test
    void anAddressGetsTenGuessesAndThenOneEveryFifteenSeconds() {
        assertThat(IntStream.range(0, 100).filter(i -> guess("stranger", "user" + i, false)))
                .hasSize(10);

        clock.pass(Duration.ofMinutes(1));
        assertThat(IntStream.range(0, 100).filter(i -> guess("stranger", "user" + i, false)))
                .hasSize(4);
    }

    @Test
    void oneStrangerCannotLockTheAdminOut() {
        for (int second = 0; second < 3600; second++) {
            IntStream.range(0, 3).forEach(i -> guess("stranger", "admin", false));
            guesses.take("a new address", "admin", false).run();
            clock.pass(Duration.ofSeconds(1));
        }
        assertThat(guess("another new address", "admin", false)).isTrue();
    }

    @Test
    void manyAddressesShareTheAccountsAllowanceButCannotTouchAKnownAddress() {
        assertThat(IntStream.range(0, 100).filter(i -> guess("stranger" + i, i % 2 == 0 ? "admin" : " Admin", false)))
                .hasSize(30);

        assertThat(guess("the admin's laptop", "admin", true)).isTrue();
    }

    private boolean guess(String address, String name, boolean known) {
        try {
            guesses.take(address, name, known);
            return true;
        } catch (ApiException e) {
            assertThat(e.status()).isEqualTo(429);
            return false;
        }
    }
}
