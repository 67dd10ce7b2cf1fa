package tributary.media.internal.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static tributary.media.internal.linkquality.Samples.interval;
import static tributary.media.internal.linkquality.Samples.local;
import static tributary.media.internal.linkquality.Samples.relay;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tributary.media.internal.linkquality.StreamInterval;
import tributary.protocol.internal.alink.LinkReport;

class AdaptiveLinkTest {
    private static final StreamInterval CLEAN = interval(80, 0, 0, local(-50, 30));

    private final AdaptiveLink link =
            new AdaptiveLink(new AdaptiveLink.Range(-80, -30), new AdaptiveLink.Range(12, 38), new Random(1));
    private long nowMs;

    @Test
    void theDatagramIsTheOneThatAlinkGsSends() {
        byte[] datagram = link.report(CLEAN, 0, 1_797_829_440).orElseThrow().bytes();
        assertThat(datagram).startsWith(0, 0, 0, datagram.length - 4);
        assertThat(new String(datagram, 4, datagram.length - 4, StandardCharsets.US_ASCII))
                .matches("1797829440:1646:1646:0:0:-50:30:1:0:0:[a-z]{4}");
    }

    @Test
    void aRelayThatHearsWellKeepsTheScoreUp() {
        assertThat(next(interval(80, 0, 0, local(-88, 3))).orElseThrow().score())
                .isEqualTo(1000);
        assertThat(next(interval(80, 0, 0, local(-88, 3), relay(-25, 45)))
                        .orElseThrow()
                        .score())
                .isEqualTo(2000);
    }

    @Test
    void aKeyframeIsAskedForAtTheStartAfterALossAndForANewViewer() {
        String atStart = repeatedCode(CLEAN);
        assertThat(next(interval(80, 9, 0, local(-50, 30))).orElseThrow().keyframeCode())
                .as("after a repair")
                .isEmpty();
        String afterLoss = repeatedCode(interval(80, 0, 1, local(-50, 30)));
        link.requestKeyframe();
        assertThat(repeatedCode(CLEAN)).isNotIn(atStart, afterLoss);
    }

    @Test
    void silenceIsNotReportedAndItsLossesAreAfterwards() {
        repeatedCode(CLEAN);
        assertThat(next(interval(0, 0, 4))).isEmpty();
        assertThat(next(CLEAN).orElseThrow())
                .matches(report -> report.lost() == 4 && !report.keyframeCode().isEmpty());
    }

    @Test
    void videoThatComesBackAsksForAKeyframe() {
        repeatedCode(CLEAN);
        nowMs += 2000;
        assertThat(next(CLEAN).orElseThrow().keyframeCode()).isNotEmpty();
    }

    @Test
    void anAdosDroneGetsItsOwnFormat() {
        assertThat(AdosFeedback.of(interval(950, 3, 50, local(-70, 9), relay(-50, 30)), 258)
                        .bytes())
                .asHexString()
                .isEqualToIgnoringCase("ad0201060015" + "0201" + "01f4" + "ffce" + "012c" + "000003b6" + "00000032"
                        + "00001db0" + "02");
    }

    /** Asserts that a code comes in 20 reports, and then no more. */
    private String repeatedCode(StreamInterval first) {
        String code = next(first).orElseThrow().keyframeCode();
        assertThat(code).hasSize(4);
        assertThat(IntStream.range(0, 19)
                        .mapToObj(each -> next(CLEAN).orElseThrow().keyframeCode()))
                .containsOnly(code);
        assertThat(next(CLEAN).orElseThrow().keyframeCode()).isEmpty();
        return code;
    }

    private Optional<LinkReport> next(StreamInterval video) {
        nowMs += 100;
        return link.report(video, nowMs, 0);
    }
}
