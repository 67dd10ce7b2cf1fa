package tributary.node.internal.console;

import java.io.IOException;
import java.time.Duration;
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
        Positions positions = Positions.load(node.home().data().resolve("positions.json"));
        MapRoutes map = new MapRoutes(node.settings(), positions, trail);

        node.serve(live.endpoints());
        node.serve(map.endpoints());
        node.serve(new PageFiles(map::tiles).endpoints());
    }
}
