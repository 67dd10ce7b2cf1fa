package tributary.lab.internal.lean;

import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import tributary.lab.internal.flight.DeliveryLog;
import tributary.protocol.internal.link.Link;

/**
 * What a case came to. Bytes include the UDP, IP and Ethernet headers, in both directions.
 *
 * @param stockBytes what stock forwarders would have sent of the same frames
 * @param bytesByType the mesh bytes of each type of datagram; empty where they are not known
 */
record Outcome(
        long meshBytes, long stockBytes, long videoBytes, DeliveryLog.Score score, Map<Link.Type, Long> bytesByType) {
    static final int HEADER_BYTES = 42;
    static final String HEADING =
            "| Case | Forwarding | Mesh / video | Mesh / stock | Missed | p99 ms | Worst ms | Of which |\n|---|---|---|---|---|---|---|---|";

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
                "| %s | %s | %.3f | %.1f %% | %d of %d | %.0f | %.0f | %s |",
                name,
                forwarding.toString().toLowerCase(Locale.ROOT),
                timesVideo(),
                100 * shareOfStock(),
                score.missed(),
                score.possible(),
                score.p99Ms(),
                score.worstMs(),
                bytesByType.entrySet().stream()
                        .map(type -> String.format(
                                Locale.ROOT,
                                "%s %.3f",
                                type.getKey().name().toLowerCase(Locale.ROOT),
                                (double) type.getValue() / videoBytes))
                        .collect(Collectors.joining(", ")));
    }
}
