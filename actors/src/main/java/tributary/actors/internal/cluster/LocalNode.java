package tributary.actors.internal.cluster;

import tributary.actors.internal.health.ClusterView;
import tributary.actors.internal.health.NodeFigures;
import tributary.actors.internal.registry.Roster;

/** What the cluster's actor system needs of the node that it runs in. Any thread may call it. */
public interface LocalNode {
    long nowMs();

    NodeFigures figures();

    Roster roster();

    int droneChannel();

    /** Takes the receiver's channel for the drone. */
    void follow(int droneChannel);

    void see(ClusterView view);
}
