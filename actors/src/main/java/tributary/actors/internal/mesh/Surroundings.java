package tributary.actors.internal.mesh;

import java.net.InetAddress;
import tributary.config.internal.EventSink;
import tributary.config.internal.NodeClock;

/**
 * The node that the actors of a role live in.
 *
 * @param bind the only address listened on and sent from; may be the wildcard
 */
public record Surroundings(
        String deviceId,
        InetAddress bind,
        NodeClock clock,
        EventSink events,
        MeshNetwork network,
        Discovery discovery) {
    /** Monotonic. */
    public long nowMs() {
        return clock.monotonicMs();
    }
}
