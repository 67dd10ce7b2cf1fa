package tributary.media.internal.adaptive;

import java.time.Duration;
import tributary.dataplane.internal.report.StreamSample.Counts;
import tributary.media.internal.linkquality.StreamInterval;
import tributary.protocol.internal.ados.LinkFeedback;

/** Tells an ADOS drone what is left of its video after combining and repair. */
public final class AdosFeedback {
    public static final Duration REPORT_EVERY = Duration.ofSeconds(1);

    private static final int NO_SIGNAL_DBM = -128;

    private AdosFeedback() {}

    public static LinkFeedback of(StreamInterval video, int linkId) {
        Counts counts = video.counts();
        long sent = counts.payloadsOut() + counts.lost();
        boolean heard = !video.signals().isEmpty();
        return new LinkFeedback(
                linkId & 0xff,
                sent == 0 ? 0 : (double) counts.lost() / (double) sent,
                heard ? video.bestRssiDbm() : NO_SIGNAL_DBM,
                heard ? video.bestSnrDb() : 0,
                counts.payloadsOut(),
                counts.lost(),
                counts.bytesOut() * Byte.SIZE / REPORT_EVERY.toMillis());
    }
}
