package tributary.lab.internal.lean;

import java.util.Locale;

/**
 * What a case came to. Bytes include the UDP, IP and Ethernet headers, in both directions.
 *
 * @param stockBytes what stock forwarders would have sent of the same frames
 * @param possible the payloads that a perfect combiner of all that any node heard delivers
 */
record Outcome(
        long meshBytes, long stockBytes, long videoBytes, long possible, long missed, double p99Ms, double worstMs) {
    static final int HEADER_BYTES = 42;
    static final String HEADING =
            "| Case | Forwarding | Mesh ÷ video | Mesh ÷ stock | Missed | p99 ms | Worst ms |\n|---|---|---|---|---|---|---|";

    double timesVideo() {
        return (double) meshBytes / videoBytes;
    }

    double shareOfStock() {
        return (double) meshBytes / stockBytes;
    }

    double missedShare() {
        return (double) missed / possible;
    }

    String row(String name, Object forwarding) {
        return String.format(
                Locale.ROOT,
                "| %s | %s | %.2f | %.1f %% | %d of %d | %.0f | %.0f |",
                name,
                forwarding.toString().toLowerCase(Locale.ROOT),
                timesVideo(),
                100 * shareOfStock(),
                missed,
                possible,
                p99Ms,
                worstMs);
    }
}
