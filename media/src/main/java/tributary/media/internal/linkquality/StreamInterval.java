package tributary.media.internal.linkquality;

import java.util.List;
import tributary.dataplane.internal.report.StreamSample;
import tributary.dataplane.internal.report.StreamSample.Counts;
import tributary.dataplane.internal.report.StreamSample.Signal;

/**
 * What happened on one stream in one interval.
 *
 * @param latest the sample that ended it, with the totals
 * @param signals one for each antenna that heard something, on any node
 */
public record StreamInterval(StreamSample latest, Counts counts, List<Signal> signals) {
    /** Needs a signal. */
    public int bestRssiDbm() {
        return signals.stream()
                .mapToInt(signal -> signal.antenna().rssiAvg())
                .max()
                .orElseThrow();
    }

    /** Needs a signal. A driver that reports no noise gives 0. */
    public int bestSnrDb() {
        return signals.stream()
                .mapToInt(signal -> signal.antenna().snrAvg())
                .max()
                .orElseThrow();
    }
}
