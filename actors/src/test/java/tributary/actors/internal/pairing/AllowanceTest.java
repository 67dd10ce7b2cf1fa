package tributary.actors.internal.pairing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AllowanceTest {
    private final Allowance<String> allowance = new Allowance<>(Duration.ofSeconds(1), 3, 5);

    @Test
    void oneSenderCannotSpendTheOthersShare() {
        assertThat(admitted("flood", 30, 0)).isEqualTo(3);
        assertThat(admitted("north", 1, 999)).isOne();
    }

    @Test
    void allTogetherAreLimitedUntilTheNextPeriod() {
        admitted("north", 3, 0);

        assertThat(admitted("south", 3, 999)).isEqualTo(2);
        assertThat(admitted("south", 3, 1000)).isEqualTo(3);
    }

    private long admitted(String sender, int attempts, long nowMs) {
        return IntStream.range(0, attempts)
                .filter(i -> allowance.admits(sender, nowMs))
                .count();
    }
}
