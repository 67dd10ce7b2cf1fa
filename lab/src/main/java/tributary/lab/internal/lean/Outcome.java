package tributary.lab.internal.lean;

import java.util.Locale;
import tributary.lab.internal.flight.DeliveryLog;

/**
 * What a case came to. Bytes include the UDP, IP and Ethernet headers, in both directions.
 *
 * @param stockBytes what stock forwarders would have sent of the same frames
 */
record Outcome(long meshBytes, long stockBytes, long videoBytes, DeliveryLog.Score score) {
    static final int HEADER_BYTES = 42;
    static final String HEADING =
            "| Case | Forwarding | Mesh / video | Mesh / stock | Missed | p99 ms | Worst ms |\n|---|---|---|---|---|---|---|";

    double timesVideo() {
        return (double) meshBytes / videoBytes;
    }

    double shareOfStock() {
        return (double) meshBytes / stockBytes;
    }

    double missedShare() {
        return (double) score.missed() / score.possible();
    }

    String row(String name, Object forwarding) {
        return String.format(
                Locale.ROOT,
                "| %s | %s | %.2f | %.1f %% | %d of %d | %.0f | %.0f |",
                name,
                forwarding.toString().toLowerCase(Locale.ROOT),
                timesVideo(),
                100 * shareOfStock(),
                score.missed(),
                score.possible(),
                score.p99Ms(),
                score.worstMs());
    }
}
