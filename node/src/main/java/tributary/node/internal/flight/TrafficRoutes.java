package tributary.node.internal.flight;

import static tributary.node.internal.api.Access.ADMIN;
import static tributary.node.internal.api.Access.VIEWER;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import tributary.config.internal.Settings;
import tributary.media.internal.traffic.Aircraft;
import tributary.media.internal.traffic.FeedStatus;
import tributary.media.internal.traffic.Traffic;
import tributary.media.internal.traffic.TrafficSource;
import tributary.node.internal.api.Call;
import tributary.node.internal.api.Endpoint;

/** The routes under {@code /traffic}. */
final class TrafficRoutes {
    private static final String TRAFFIC = Endpoint.API + "/traffic";

    record Sky(List<Aircraft> aircraft, FeedStatus feed) {}

    record SourceSetting(String source) {
        SourceSetting {
            source = source.strip();
            var unused = TrafficSource.parse(source);
        }
    }

    private final Traffic traffic;
    private final Settings settings;

    TrafficRoutes(Traffic traffic, Settings settings) {
        this.traffic = traffic;
        this.settings = settings;
    }

    List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get(
                                TRAFFIC,
                                VIEWER,
                                "Nearby aircraft, and how their feed is doing",
                                call -> new Sky(traffic.aircraft(), traffic.feed()))
                        .returns(Sky.class),
                Endpoint.get(TRAFFIC + "/source", ADMIN, "Where nearby aircraft come from", call -> source())
                        .returns(SourceSetting.class),
                Endpoint.put(TRAFFIC + "/source", ADMIN, "Change where nearby aircraft come from", this::changeSource)
                        .accepts(SourceSetting.class)
                        .returns(SourceSetting.class));
    }

    private SourceSetting source() {
        return new SourceSetting(
                settings.optional(FlightSettings.TRAFFIC_SOURCE, text -> text).orElse("none"));
    }

    private synchronized SourceSetting changeSource(Call call) throws IOException {
        settings.change(Map.of(
                FlightSettings.TRAFFIC_SOURCE, call.body(SourceSetting.class).source()));
        traffic.follow(FlightSettings.trafficSource(settings));
        return source();
    }
}
