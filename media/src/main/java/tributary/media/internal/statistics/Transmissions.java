package tributary.media.internal.statistics;

import java.util.Map;
import java.util.function.Predicate;
import tributary.dataplane.internal.report.StreamSample.Signal;

/**
 * What the uplink has sent so far.
 *
 * @param isTransmitter whether a signal was heard by the node that now transmits
 */
public record Transmissions(Map<String, Totals> byStream, Predicate<Signal> isTransmitter) {
    /** {@code payloads} were sent, and {@code dropped} were not. */
    public record Totals(long payloads, long payloadBytes, long dropped) {
        static final Totals NONE = new Totals(0, 0, 0);
    }

    Totals of(String stream) {
        return byStream.getOrDefault(stream, Totals.NONE);
    }
}
