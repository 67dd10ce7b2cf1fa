package tributary.node.internal.console;

import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tributary.actors.internal.station.Station;
import tributary.dataplane.internal.support.Subscription;
import tributary.media.internal.alert.Alert;
import tributary.media.internal.map.OfflineMap;
import tributary.media.internal.map.Position;
import tributary.media.internal.telemetry.Telemetry;
import tributary.node.internal.core.EventBus;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.NodeContext;

/** The web console: its files, its live state, and its map. */
public final class ConsoleFeature implements Feature {
    @Override
    public void start(NodeContext node) throws IOException {
        Duration pollInterval =
                node.settings().duration("console.poll-interval", Duration.ofMillis(250), Duration.ofSeconds(5));
        RecentEvents events = new RecentEvents();
        node.onClose(node.events().subscribe(events::add));
        LiveSections sections = new LiveSections(node.api()::read, node.clock());
        node.onClose(node.events().subscribe(event -> {
            if (isUrgent(event)) {
                sections.outdate();
            }
        }));
        LiveState live =
                new LiveState(sections, events, node.events().source().filter(ConsoleFeature::isUrgent), pollInterval);

        Trail trail = new Trail(node.deviceId());
        node.onClose(follow(node, trail));
        Positions positions = Positions.load(node.home().data().resolve("positions.json"));
        node.provide(Positions.class, positions);
        OfflineMap offline = new OfflineMap(
                node.home().data().resolve("map.pmtiles"), node.settings().bytes("console.map-max-size"));
        node.onClose(offline.load());
        node.problems().watch("map", offline::problem);
        MapRoutes map = new MapRoutes(node.settings(), positions, trail, offline);

        node.serve(live.endpoints());
        node.serve(TelemetryStream.endpoint(node.require(Telemetry.class)));
        node.serve(map.endpoints());
        node.serve(new OfflineMapRoutes(offline).endpoints());
        node.serve(new PageFiles(map::tiles).endpoints());
    }

    /** Pages hear of these at once, and not with the next update. */
    private static boolean isUrgent(EventBus.Event event) {
        return event.payload() instanceof Alert || event.kind().equals("alert_acknowledged");
    }

    /** Adds to the trail whenever the drone tells where it is. */
    private static Subscription follow(NodeContext node, Trail trail) {
        Station station = node.require(Station.class);
        return node.events().subscribe(event -> {
            if (event.payload() instanceof Telemetry.Snapshot snapshot) {
                station.combined()
                        .flatMap(report -> report.streams().stream().findFirst())
                        .ifPresent(video -> trail.observe(place(snapshot.position()), video));
            }
        });
    }

    private static @Nullable Position place(Telemetry.@Nullable Position at) {
        return at == null ? null : new Position(at.latDeg(), at.lonDeg());
    }
}
