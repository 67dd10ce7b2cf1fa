package tributary.dataplane.internal.combine;

import static org.assertj.core.api.Assertions.assertThat;
import static tributary.dataplane.internal.combine.CombinerFixture.numbers;

import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Blocks are 2 of 4. Both sources have heard the first 20, so 40 payloads are out when a test begins. */
class WaitingTest {
    private final CombinerFixture bench = new CombinerFixture();
    private final Origin near = CombinerFixture.origin("near");
    private final Origin far = CombinerFixture.origin("far");
    private final CombinerFixture.Flight flight = bench.flight(2, 4, 0, 200);

    @BeforeEach
    void bothSourcesAreLive() {
        bench.hear(near, flight.announcement());
        bench.play(flight.data().subList(0, 80), near, far);
        assertThat(bench.out).isEqualTo(numbers(0, 40));
        bench.out.clear();
    }

    @Test
    void aLaterCompleteBlockDoesNotEndTheWaitForASlowerSource() {
        bench.hear(near, flight.packet(21, 0), flight.packet(21, 1));
        bench.pass(90);
        assertThat(bench.out).isEmpty();

        bench.hear(far, flight.packet(20, 2), flight.packet(20, 3));

        assertThat(bench.out).isEqualTo(numbers(40, 44));
        assertThat(bench.report().fecRepaired()).isEqualTo(2);
    }

    @Test
    void aGapThatEverySourceHasPassedIsGivenUpAtOnce() {
        bench.hear(near, flight.packet(21, 0));
        bench.hear(far, flight.packet(21, 0));

        assertThat(bench.out).containsExactly(42);
        assertThat(bench.report().lost()).isEqualTo(2);
    }

    @Test
    void whenTheStreamStopsHeldPacketsLeaveAtTheirDeadline() {
        bench.hear(near, flight.packet(20, 1));

        bench.pass(99);
        assertThat(bench.out).isEmpty();
        assertThat(bench.combiner.isBusy()).isTrue();
        bench.pass(1);

        assertThat(bench.out).containsExactly(41);
        assertThat(bench.combiner.isBusy()).isFalse();
    }

    @Test
    void withNoHoldNothingWaits() {
        bench.combiner.setMaxHold(Duration.ZERO);

        bench.hear(near, flight.packet(20, 1));

        assertThat(bench.out).containsExactly(41);
    }

    @Test
    void aSourceThatHasGoneSilentIsNotWaitedFor() {
        bench.play(flight.data().subList(80, 200), near);

        bench.hear(near, flight.packet(51, 0));

        assertThat(bench.out).endsWith(99, 102);
    }

    @Test
    void aSourceIsNotSilentBecauseTheDroneWas() {
        bench.pass(5000);
        bench.hear(near, flight.packet(21, 0));
        bench.pass(50);

        bench.hear(far, flight.packet(20, 0), flight.packet(20, 1));

        assertThat(bench.out).containsExactly(40, 41, 42);
    }

    @Test
    void aSourceThatIsAlwaysLaterThanTheHoldIsNotWaitedFor() {
        for (int at = 80; at < 400; at++) {
            bench.play(flight.data().subList(at, at + 1), near);
            bench.hear(far, flight.data().get(Math.max(79, at - 150)));
        }

        bench.hear(near, flight.packet(101, 0));

        assertThat(bench.out).endsWith(199, 202);
        assertThat(bench.source("far").delayMs()).isGreaterThan(100);
    }

    @Test
    void aSourceThatMixesAdaptersGetsAMomentToPutItsOrderRight() {
        bench.play(flight.data().subList(80, 200), near);
        bench.hear(near, flight.packet(50, 1), flight.packet(50, 0));

        bench.hear(near, flight.packet(52, 0), flight.packet(51, 0), flight.packet(51, 1));

        assertThat(bench.out).endsWith(101, 102, 103, 104);
    }

    @Test
    void eachSourceIsCreditedWithWhatItDid() {
        bench.hear(near, flight.packet(20, 0));
        bench.pass(10);
        bench.hear(far, flight.packet(20, 0), flight.packet(20, 1), flight.packet(22, 0));
        bench.hear(near, flight.packet(22, 0), flight.packet(21, 0));
        bench.pass(3000);

        assertThat(bench.source("near"))
                .extracting("heard", "missed", "first", "only", "late", "payloadsAlone")
                .containsExactly(83L, 6L, 82L, 1L, 1L, 42L);
        assertThat(bench.source("far"))
                .extracting("heard", "missed", "first", "only", "late", "payloadsAlone")
                .containsExactly(83L, 6L, 2L, 1L, 0L, 43L);
    }
}
