package tributary.lab.internal.lean;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import tributary.dataplane.internal.relay.Forwarding;

/** The promises of lean relays. Time is simulated, so no figure depends on the machine. */
class SimulationTest {
    private static final long SEED = 1;

    @Test
    void relaysCostLittleWhileTheReceiverHearsWell() {
        assertThat(fly(Case.nearReceiver(3), 0.001, 50).shareOfStock()).isLessThan(0.1);
    }

    @Test
    void eightRelaysCostOneStream() {
        assertThat(fly(Case.deafReceiver(8), 0.001, 70).timesVideo()).isBetween(1.0, 1.5);
    }

    @Test
    void thePushFollowsTheDroneAlongALine() {
        assertThat(fly(Case.line(5, SEED), 0.003, 80).timesVideo()).isLessThan(2);
    }

    @Test
    void whatTheMeshLosesIsAskedForAgain() {
        assertThat(fly(Case.lossyMesh(), 0.003, 100).timesVideo()).isBetween(1.0, 1.6);
    }

    @Test
    void nothingIsLostWithThePushingRelay() {
        assertThat(fly(Case.dyingPushers(8), 0, 110).score().worstMs()).isLessThan(110);
    }

    @Test
    void sendingAllCostsWhatStockDoes() {
        Outcome outcome = Simulation.run(Case.deafReceiver(3), Forwarding.ALL, SEED, Duration.ofSeconds(3));

        assertThat(outcome.shareOfStock()).isBetween(1.0, 1.05);
        assertThat(outcome.score().missed()).isZero();
    }

    private static Outcome fly(Case field, double mayMiss, double p99Ms) {
        Outcome outcome = Simulation.run(field, Forwarding.AUTO, SEED, Duration.ofSeconds(24));
        assertThat(outcome.score().possible()).isGreaterThan(15_000);
        assertThat(outcome.missedShare()).isLessThanOrEqualTo(mayMiss);
        assertThat(outcome.score().p99Ms()).isLessThanOrEqualTo(p99Ms);
        return outcome;
    }
}
