package tributary.lab.internal.flight;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Every check of the lab rests on the ledger noticing. */
class DeliveryLogTest {
    private static final int OWN = 1;
    private static final int RELAY = 2;

    private final DeliveryLog deliveries = new DeliveryLog();

    /** In each block the own radio hears fragments 0 to 3, and the relay the parity. */
    @BeforeEach
    void sendFourBlocks() {
        for (int i = 0; i < 4 * DeliveryLog.K; i++) {
            deliveries.recordSent(0);
        }
        for (int i = 0; i < 4 * DeliveryLog.N; i++) {
            int place = i % DeliveryLog.N;
            deliveries.recordHeard(i, place < 4 ? OWN : place >= DeliveryLog.K ? RELAY : 0);
        }
    }

    @Test
    void whatIsPossibleDependsOnTheRadios() {
        deliveries.recordOut(0, true, 3_000_000);
        assertThat(deliveries.score(0, 8, OWN)).isEqualTo(new DeliveryLog.Score(8, 4, 3, 3, 3, 3));
        assertThat(deliveries.score(0, 8, OWN | RELAY).missed()).isEqualTo(7);
        assertThat(deliveries.score(0, 8, RELAY).possible()).isZero();
    }

    @Test
    void aRepairedPayloadBetraysTheRelay() {
        deliveries.recordOut(3, true, 10);
        assertThat(deliveries.firstBeyond(OWN, 0)).isEmpty();
        deliveries.recordOut(4, true, 20);
        assertThat(deliveries.firstBeyond(OWN, 0)).hasValue(20);
        assertThat(deliveries.firstBeyond(OWN, 5)).isEmpty();
    }

    @Test
    void wrongDoubledAndOvertakenOutputsAreCounted() {
        deliveries.recordOut(2, true, 1);
        assertThat(deliveries.errors()).isEqualTo(DeliveryLog.Errors.NONE);
        deliveries.recordOut(2, true, 2);
        deliveries.recordOut(1, true, 3);
        deliveries.recordOut(3, false, 4);
        assertThat(deliveries.errors()).isEqualTo(new DeliveryLog.Errors(1, 1, 1));
    }
}
