package tributary.media.internal.alert;

import java.util.OptionalInt;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.report.CombineReport.Antenna;
import tributary.dataplane.internal.report.CombineReport.Source;
import tributary.dataplane.internal.report.CombineReport.SourceKind;
import tributary.dataplane.internal.report.CombineReport.Stream;

/**
 * How far a stream's counters rose between two reports. One that has started again counts from zero.
 *
 * @param earlier null before the first report
 */
public record StreamChange(@Nullable Stream earlier, Stream later) {
    public StreamChange {
        if (earlier != null && later.packetsIn() < earlier.packetsIn()) {
            earlier = null;
        }
    }

    /** The signal at its best antenna, in dBm. */
    public static OptionalInt rssi(Source source) {
        return source.antennas().stream().mapToInt(Antenna::rssiAvg).max();
    }

    public long of(ToLongFunction<Stream> counter) {
        return rise(earlier == null ? 0 : counter.applyAsLong(earlier), counter.applyAsLong(later));
    }

    /** For one of the later report's sources. */
    public long of(Source source, ToLongFunction<Source> counter) {
        long before = earlier == null
                ? 0
                : earlier.sources().stream()
                        .filter(other -> isSame(other, source))
                        .mapToLong(counter)
                        .sum();
        return rise(before, counter.applyAsLong(source));
    }

    private static long rise(long before, long now) {
        return now < before ? now : now - before;
    }

    /** A relay may change its address; the senders to one {@code udp:} radio differ only in theirs. */
    private static boolean isSame(Source one, Source other) {
        return one.name().equals(other.name())
                && (one.kind() == SourceKind.RELAY || one.address().equals(other.address()));
    }
}
