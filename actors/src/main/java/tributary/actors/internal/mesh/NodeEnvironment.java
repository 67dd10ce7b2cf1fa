package tributary.actors.internal.mesh;

import java.net.InetAddress;
import tributary.dataplane.internal.support.EventSink;
import tributary.dataplane.internal.support.NodeClock;
import tributary.device.internal.discovery.Discovery;
import tributary.device.internal.mesh.MeshNetwork;

/**
 * The node that the actors of a role live in.
 *
 * @param bind the only address listened on and sent from; may be the wildcard
 */
public record NodeEnvironment(
        String deviceId,
        InetAddress bind,
        NodeClock clock,
        EventSink events,
        MeshNetwork network,
        Discovery discovery) {
    public NodeEnvironment withEvents(EventSink other) {
        return new NodeEnvironment(deviceId, bind, clock, other, network, discovery);
    }

    /** Monotonic. */
    public long nowMs() {
        return clock.monotonicMs();
    }
}
