package tributary.lab.internal.lean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.function.IntPredicate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tributary.dataplane.internal.report.CombineReport;

/** The figures of "alone" and "without", with lean relays, against flying the same flight again that way. */
class SourceFiguresTest {
    private static final Duration FLIGHT = Duration.ofSeconds(8);
    private static final long SEED = 5;

    static List<Case> fields() {
        return List.of(
                Case.line(3, SEED),
                new Case("three weak nodes, mesh loses 2 %", 2, (node, seconds) -> 0.55 - 0.1 * node, 0.02, false));
    }

    @ParameterizedTest
    @MethodSource("fields")
    void eachIsWithinAPercentagePointOfTheReplay(Case field) {
        CombineReport.Stream whole = replay(field, node -> true);
        double point = whole.payloadsOut() / 100.0;

        assertThat(whole.payloadsSettled()).isEqualTo(whole.payloadsOut());
        assertThat(whole.sources()).hasSize(3).anyMatch(source -> source.payloadsLostWithout() > 5 * point);
        for (CombineReport.Source source : whole.sources()) {
            int its = source.kind() == CombineReport.SourceKind.LOCAL
                    ? 0
                    : Integer.parseInt(source.name().substring("relay-".length()));
            double alone = (double) replay(field, node -> node == its).payloadsOut();
            double lostWithout = (double)
                    (whole.payloadsOut() - replay(field, node -> node != its).payloadsOut());

            assertThat((double) source.payloadsAlone())
                    .as(source.name() + " alone")
                    .isCloseTo(alone, within(point));
            assertThat((double) source.payloadsLostWithout())
                    .as("without " + source.name())
                    .isCloseTo(lostWithout, within(point));
        }
    }

    private static CombineReport.Stream replay(Case field, IntPredicate hasRadio) {
        return Simulation.replay(field, hasRadio, SEED, FLIGHT);
    }
}
