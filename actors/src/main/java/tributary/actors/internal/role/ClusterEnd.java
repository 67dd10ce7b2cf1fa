package tributary.actors.internal.role;

import java.util.Optional;
import tributary.actors.internal.cluster.LocalNode;
import tributary.actors.internal.health.ClusterView;
import tributary.actors.internal.health.NodeFigures;
import tributary.actors.internal.registry.Roster;
import tributary.dataplane.internal.support.NodeClock;

/** This node, as its member of the cluster sees it. */
record ClusterEnd(Board board, LinkSettings tuner, NodeClock clock) implements LocalNode {
    @Override
    public long nowMs() {
        return clock.monotonicMs();
    }

    @Override
    public NodeFigures figures() {
        return board.figures;
    }

    @Override
    public Roster roster() {
        return board.standing.roster();
    }

    @Override
    public int droneChannel() {
        return tuner.tuning().get().channel();
    }

    @Override
    public void follow(int droneChannel) {
        tuner.follow(droneChannel);
    }

    @Override
    public void see(ClusterView view) {
        board.cluster = Optional.of(view);
    }
}
