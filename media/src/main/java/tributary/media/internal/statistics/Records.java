package tributary.media.internal.statistics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.report.CombineReport.Antenna;
import tributary.dataplane.internal.report.StreamSample;
import tributary.dataplane.internal.report.StreamSample.Counts;
import tributary.dataplane.internal.report.StreamSample.Signal;
import tributary.media.internal.linkquality.StreamInterval;
import tributary.media.internal.statistics.Transmissions.Totals;

/** Writes each interval as WFB-ng's {@code rx} and {@code tx} records, as if every node's adapters were this one's. */
final class Records {
    private static final int MAX_ADAPTERS = 255;
    private static final List<String> SIGNAL_FIELDS =
            List.of("pkt_recv", "rssi_min", "rssi_avg", "rssi_max", "snr_min", "snr_avg", "snr_max");
    private static final Map<String, ToLongFunction<Counts>> RECEIVED = Map.ofEntries(
            Map.entry("all", Counts::packetsIn),
            Map.entry("all_bytes", Counts::bytesIn),
            Map.entry("dec_err", Counts::undecryptable),
            Map.entry("session", Counts::announcements),
            Map.entry(
                    "data",
                    counts -> Math.max(
                            0,
                            counts.packetsIn() - counts.announcements() - counts.undecryptable() - counts.malformed())),
            Map.entry("uniq", Counts::fragments),
            Map.entry("fec_rec", Counts::repaired),
            Map.entry("lost", Counts::lost),
            Map.entry("bad", Counts::malformed),
            Map.entry("out", Counts::payloadsOut),
            Map.entry("out_bytes", Counts::bytesOut));
    // The uplink's blocks hold one payload, so none times out, and it cuts no payload short.
    private static final Map<String, ToLongFunction<Totals>> SENT = Map.of(
            "fec_timeouts", totals -> 0,
            "incoming", totals -> totals.payloads() + totals.dropped(),
            "incoming_bytes", Totals::payloadBytes,
            "injected", Totals::payloads,
            "injected_bytes", Totals::payloadBytes,
            "dropped", Totals::dropped,
            "truncated", totals -> 0);

    private record Adapter(String source, int number) {}

    private final Profile profile;
    private final Dialect dialect;
    private final Map<Adapter, Integer> adapterIds = new HashMap<>();
    private Transmissions before;

    Records(Profile profile, Dialect dialect, Transmissions sentSoFar) {
        this.profile = profile;
        this.dialect = dialect;
        before = sentSoFar;
    }

    List<Map<String, @Nullable Object>> of(List<StreamInterval> intervals, Transmissions sent, long wallMs) {
        Integer transmitter = intervals.stream()
                .flatMap(interval -> interval.signals().stream())
                .filter(sent.isTransmitter())
                .max(Comparator.comparingInt(signal -> signal.antenna().rssiAvg()))
                .map(this::adapterId)
                .orElse(null);
        List<Map<String, @Nullable Object>> records = new ArrayList<>();
        for (Profile.Stream stream : profile.streams()) {
            intervals.stream()
                    .filter(interval -> interval.latest().radioPort() == stream.downPort())
                    .forEach(interval -> records.add(received(stream.name(), interval, transmitter, wallMs)));
            if (stream.upPort().isPresent()) {
                records.add(transmitted(stream.name(), sent.of(stream.name()), wallMs));
            }
        }
        before = sent;
        return records;
    }

    private Map<String, @Nullable Object> received(
            String name, StreamInterval interval, @Nullable Integer transmitter, long wallMs) {
        StreamSample latest = interval.latest();
        Map<String, List<Long>> packets = new HashMap<>();
        RECEIVED.forEach((key, count) ->
                packets.put(key, List.of(count.applyAsLong(interval.counts()), count.applyAsLong(latest.counts()))));
        Map<String, @Nullable Object> record = begin("rx", name, packets, wallMs);
        record.put("tx_wlan", transmitter);
        record.put(
                "session",
                latest.k() == 0
                        ? null
                        : Map.of(
                                "fec_type",
                                "VDM_RS",
                                "fec_k",
                                latest.k(),
                                "fec_n",
                                latest.n(),
                                "epoch",
                                latest.epoch()));
        record.put(
                "rx_ant_stats",
                dialect == Dialect.JSON
                        ? interval.signals().stream().map(this::named).toList()
                        : keyed(interval.signals()));
        return record;
    }

    private Map<String, @Nullable Object> transmitted(String name, Totals totals, long wallMs) {
        Map<String, List<Long>> packets = new HashMap<>();
        SENT.forEach((key, count) -> {
            long total = count.applyAsLong(totals);
            packets.put(key, List.of(Math.max(0, total - count.applyAsLong(before.of(name))), total));
        });
        Map<String, @Nullable Object> record = begin("tx", name, packets, wallMs);
        record.put("rf_temperature", Map.of());
        record.put(
                dialect == Dialect.JSON ? "tx_ant_stats" : "latency", dialect == Dialect.JSON ? List.of() : Map.of());
        return record;
    }

    private static Map<String, @Nullable Object> begin(
            String type, String name, Map<String, List<Long>> packets, long wallMs) {
        Map<String, @Nullable Object> record = new LinkedHashMap<>();
        record.put("type", type);
        record.put("timestamp", wallMs / 1e3);
        record.put("id", name + " " + type);
        record.put("packets", packets);
        return record;
    }

    private Map<String, Number> named(Signal signal) {
        Antenna at = signal.antenna();
        Map<String, Number> fields = new HashMap<>(
                Map.of("ant", antennaId(signal), "freq", at.mhz(), "mcs", at.mcs(), "bw", at.bandwidthMhz()));
        List<Number> values = values(at);
        for (int field = 0; field < values.size(); field++) {
            fields.put(SIGNAL_FIELDS.get(field), values.get(field));
        }
        return fields;
    }

    private Map<Object, List<Number>> keyed(List<Signal> signals) {
        Map<Object, List<Number>> antennas = new LinkedHashMap<>();
        for (Signal signal : signals) {
            Antenna at = signal.antenna();
            antennas.put(List.of(List.of(at.mhz(), at.mcs(), at.bandwidthMhz()), antennaId(signal)), values(at));
        }
        return antennas;
    }

    private static List<Number> values(Antenna at) {
        return List.of(at.packets(), at.rssiMin(), at.rssiAvg(), at.rssiMax(), at.snrMin(), at.snrAvg(), at.snrMax());
    }

    /** WFB-ng's cluster puts a node's address in the high half, which PixelPilot cannot read. */
    private int antennaId(Signal signal) {
        return adapterId(signal) << Byte.SIZE | signal.antenna().antenna();
    }

    private int adapterId(Signal signal) {
        var adapter = new Adapter(signal.source(), signal.antenna().adapter());
        if (adapterIds.size() == MAX_ADAPTERS && !adapterIds.containsKey(adapter)) {
            adapterIds.clear();
        }
        return adapterIds.computeIfAbsent(adapter, unknown -> adapterIds.size());
    }
}
