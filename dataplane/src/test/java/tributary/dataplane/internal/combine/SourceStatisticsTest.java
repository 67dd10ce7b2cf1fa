package tributary.dataplane.internal.combine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import tributary.dataplane.internal.report.CombineReport;

class SourceStatisticsTest {
    private final CombinerFixture bench = new CombinerFixture();
    private final Origin left = CombinerFixture.origin("left");
    private final Origin right = CombinerFixture.origin("right");

    @Test
    void theMarginCountsWhatAllSourcesHeardBetweenThem() {
        CombinerFixture.Flight flight = bench.flight(4, 6, 0, 5);
        int[] heardOfBlock = {6, 6, 4, 3, 6};
        bench.hear(left, flight.announcement());
        for (int block = 0; block < heardOfBlock.length; block++) {
            for (int index = 0; index < heardOfBlock[block]; index++) {
                bench.hear(index % 2 == 0 ? left : right, flight.packet(block, index));
            }
        }
        bench.pass(2100);

        // The first block may have begun before anyone listened.
        assertThat(bench.report().margin()).isEqualTo(new CombineReport.RepairMargin(4, 2 + 0 - 1 + 2, 1, 1, -1));
        assertThat(bench.report().margin().leastSpare()).isZero();
    }

    @Test
    void aSourceThatIsAlwaysLateDoesNotMakeAnotherDispensable() {
        Origin late = CombinerFixture.origin("late");
        CombinerFixture.Flight flight = bench.flight(2, 2, 0, 1000);
        List<byte[]> packets = flight.data();
        bench.hear(left, flight.announcement());
        for (int at = 0; at < packets.size(); at++) {
            bench.play(packets.subList(at, at + 1), at % 2 == 0 ? left : right);
            if (at >= 200) {
                bench.hear(late, packets.get(at - 200));
            }
        }
        bench.pass(2100);

        assertThat(bench.source("right").payloadsLostWithout()).isEqualTo(1000);
        assertThat(bench.source("late").payloadsLostWithout()).isZero();
    }
}
