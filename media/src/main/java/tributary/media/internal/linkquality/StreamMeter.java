package tributary.media.internal.linkquality;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import tributary.dataplane.internal.combine.AntennaStatistics;
import tributary.dataplane.internal.report.CombineReport.Antenna;
import tributary.dataplane.internal.report.CombineReport.SourceKind;
import tributary.dataplane.internal.report.StreamSample;
import tributary.dataplane.internal.report.StreamSample.Counts;
import tributary.dataplane.internal.report.StreamSample.Signal;

/** Sums one stream's samples into intervals. For one thread. */
final class StreamMeter {
    /** A relay tells its signals in each heartbeat. A shorter interval without one must not look like a fade. */
    private static final long HEARTBEAT_MS = 200;

    private static final long RELAY_SIGNAL_HELD_MS = 2 * HEARTBEAT_MS + 50;

    private record Source(String name, SourceKind kind) {}

    private record Held(List<Signal> signals, long sinceMs) {}

    private final long intervalMs;
    private final Map<Source, AntennaStatistics> signals = new LinkedHashMap<>();
    private final Map<String, Held> heldByRelay = new LinkedHashMap<>();
    private StreamSample latest;
    private Counts before;

    /** The first sample is only the baseline. */
    StreamMeter(long intervalMs, StreamSample first) {
        this.intervalMs = intervalMs;
        latest = first;
        before = first.counts();
    }

    void add(StreamSample sample) {
        if (hasRestarted(sample.counts().minus(latest.counts()))) {
            before = Counts.NONE;
        }
        latest = sample;
        sample.signals()
                .forEach(signal -> signals.computeIfAbsent(
                                new Source(signal.source(), signal.kind()), source -> new AntennaStatistics())
                        .add(signal.antenna()));
    }

    StreamInterval endInterval(long nowMs) {
        List<Signal> heard = new ArrayList<>();
        signals.forEach((source, sums) -> {
            List<Signal> told = sums.drain().stream()
                    .map(sum -> new Signal(source.name, source.kind, sum))
                    .toList();
            if (source.kind == SourceKind.RELAY && intervalMs <= 2 * HEARTBEAT_MS) {
                heldByRelay.put(
                        source.name,
                        new Held(told.stream().map(this::scaledToInterval).toList(), nowMs));
            } else {
                heard.addAll(told);
            }
        });
        heldByRelay.values().removeIf(held -> nowMs - held.sinceMs > RELAY_SIGNAL_HELD_MS);
        heldByRelay.values().forEach(held -> heard.addAll(held.signals));
        var interval = new StreamInterval(latest, latest.counts().minus(before), heard);
        before = latest.counts();
        signals.clear();
        return interval;
    }

    /** Counts begin again with each aggregator. */
    private static boolean hasRestarted(Counts growth) {
        return LongStream.of(
                        growth.packetsIn(),
                        growth.bytesIn(),
                        growth.announcements(),
                        growth.undecryptable(),
                        growth.malformed(),
                        growth.fragments(),
                        growth.repaired(),
                        growth.lost(),
                        growth.payloadsOut(),
                        growth.bytesOut())
                .anyMatch(count -> count < 0);
    }

    private Signal scaledToInterval(Signal signal) {
        Antenna at = signal.antenna();
        long packets = Math.max(1, at.packets() * Math.min(intervalMs, HEARTBEAT_MS) / HEARTBEAT_MS);
        return new Signal(
                signal.source(),
                signal.kind(),
                new Antenna(
                        at.adapter(),
                        at.antenna(),
                        at.mhz(),
                        at.mcs(),
                        at.bandwidthMhz(),
                        packets,
                        at.rssiMin(),
                        at.rssiAvg(),
                        at.rssiMax(),
                        at.snrMin(),
                        at.snrAvg(),
                        at.snrMax()));
    }
}
