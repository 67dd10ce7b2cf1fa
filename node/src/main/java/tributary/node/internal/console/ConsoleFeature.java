package tributary.node.internal.console;

import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tributary.actors.internal.role.Station;
import tributary.dataplane.internal.support.Subscription;
import tributary.media.internal.telemetry.Telemetry;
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
        LiveState live = new LiveState(new LiveSections(node.api()::read, node.clock()), events, pollInterval);

        Trail trail = new Trail(node.deviceId());
        node.onClose(follow(node, trail));
        Positions positions = Positions.load(node.home().data().resolve("positions.json"));
        MapRoutes map = new MapRoutes(node.settings(), positions, trail);

        node.serve(live.endpoints());
        node.serve(map.endpoints());
        node.serve(new PageFiles(map::tiles).endpoints());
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
