package tributary.lab.internal.lean;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tributary.dataplane.internal.relay.Forwarding;

/** The promises of lean relays. Time is simulated, so no figure depends on the machine. */
class SimulationTest {
    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3})
    @interface OnSeveralSeeds {}

    @OnSeveralSeeds
    void relaysCostLittleWhileTheReceiverHearsWell(long seed) {
        assertThat(fly(seed, Case.nearReceiver(3), 0.001, 50).shareOfStock()).isLessThan(0.1);
    }

    @OnSeveralSeeds
    void eightRelaysCostOneStream(long seed) {
        assertThat(fly(seed, Case.deafReceiver(8), 0.001, 55).timesVideo()).isBetween(1.0, 1.2);
    }

    @OnSeveralSeeds
    void thePushFollowsTheDroneAlongALine(long seed) {
        assertThat(fly(seed, Case.line(5, seed), 0.003, 80).timesVideo()).isLessThan(2);
    }

    @OnSeveralSeeds
    void whatTheMeshLosesIsAskedForAgain(long seed) {
        assertThat(fly(seed, Case.lossyMesh(), 0.003, 100).timesVideo()).isBetween(1.0, 1.6);
    }

    @OnSeveralSeeds
    void nothingIsLostWithThePushingRelay(long seed) {
        assertThat(fly(seed, Case.dyingPushers(8), 0, 110).score().worstMs()).isLessThan(110);
    }

    @OnSeveralSeeds
    void sendingAllCostsWhatStockDoes(long seed) {
        Outcome outcome = Simulation.run(Case.deafReceiver(3), Forwarding.ALL, seed, Duration.ofSeconds(3));

        assertThat(outcome.shareOfStock()).isBetween(1.0, 1.05);
        assertThat(outcome.score().missed()).isZero();
    }

    private static Outcome fly(long seed, Case field, double mayMiss, double p99Ms) {
        Outcome outcome = Simulation.run(field, Forwarding.AUTO, seed, Duration.ofSeconds(16));
        assertThat(outcome.score().possible()).isGreaterThan(10_000);
        assertThat(outcome.missedShare()).isLessThanOrEqualTo(mayMiss);
        assertThat(outcome.score().p99Ms()).isLessThanOrEqualTo(p99Ms);
        return outcome;
    }
}
