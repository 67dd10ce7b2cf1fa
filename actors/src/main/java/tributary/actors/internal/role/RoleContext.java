package tributary.actors.internal.role;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import tributary.actors.internal.cluster.ClusterRunner;
import tributary.actors.internal.mesh.NodeEnvironment;
import tributary.config.internal.Database;
import tributary.dataplane.internal.net.PayloadSink;
import tributary.dataplane.internal.radio.RadioPlan;
import tributary.dataplane.internal.radio.RadioSpec;

/** What outlives the roles, and is lent to each in turn. */
record RoleContext(
        NodeEnvironment node,
        LinkSettings tuner,
        MeshFiles files,
        Database database,
        Map<Integer, PayloadSink> sinks,
        ClusterRunner cluster,
        Board board) {
    /** How often the transport reports, and the roles look at what it said. */
    static final Duration PULSE = Duration.ofMillis(500);

    RadioPlan listening(List<RadioSpec> radios) {
        return new RadioPlan(node.bind(), tuner.settings().linkId(), List.copyOf(sinks.keySet()), radios);
    }
}
