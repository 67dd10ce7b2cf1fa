package tributary.media.internal.statistics;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** This node described as WFB-ng's {@code gs} profile, from which {@code wfb-cli} lays out its windows. */
public record Profile(String title, Duration interval, List<Stream> streams) {
    private static final String NAME = "gs";
    /** PixelPilot fails on a greeting without a number here. */
    private static final int OVERHEAT_WARNING_C = 60;

    /** {@code name} is {@code video}, {@code mavlink} or {@code tunnel}, which readers look for. */
    public record Stream(String name, int downPort, OptionalInt upPort) {
        Map<String, @Nullable Object> describe() {
            Map<String, @Nullable Object> stream = new HashMap<>();
            stream.put("name", name);
            stream.put("stream_rx", downPort);
            stream.put("stream_tx", upPort.isPresent() ? upPort.getAsInt() : null);
            stream.put("service_type", upPort.isPresent() ? name : "udp_direct_rx");
            stream.put("profiles", List.of());
            return stream;
        }
    }

    Map<String, Object> greeting(Dialect dialect) {
        Map<String, Object> settings = Map.of(
                "common",
                Map.of("log_interval", interval.toMillis()),
                NAME,
                Map.of("streams", streams.stream().map(Stream::describe).toList()));
        Map<String, Object> greeting =
                new HashMap<>(Map.of("profile", NAME, "is_cluster", false, "settings", settings));
        greeting.putAll(
                dialect == Dialect.JSON
                        ? Map.of("type", "settings", "wlans", List.of())
                        : Map.of(
                                "type",
                                "cli_title",
                                "cli_title",
                                title,
                                "log_interval",
                                interval.toMillis(),
                                "temp_overheat_warning",
                                OVERHEAT_WARNING_C));
        return greeting;
    }
}
