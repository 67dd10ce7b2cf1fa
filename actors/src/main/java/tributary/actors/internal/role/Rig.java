package tributary.actors.internal.role;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import tributary.actors.internal.cluster.ClusterRunner;
import tributary.actors.internal.mesh.Surroundings;
import tributary.actors.internal.transport.Listening;
import tributary.actors.internal.transport.PayloadSink;
import tributary.config.internal.Database;
import tributary.config.internal.RadioSpec;

/** What outlives the roles, and is lent to each in turn. */
record Rig(
        Surroundings node,
        Tuner tuner,
        MeshFiles files,
        Database database,
        Map<Integer, PayloadSink> sinks,
        ClusterRunner cluster,
        Board board) {
    /** How often the transport reports, and the roles look at what it said. */
    static final Duration PULSE = Duration.ofMillis(500);

    Listening listening(List<RadioSpec> radios) {
        return new Listening(node.bind(), tuner.settings().linkId(), List.copyOf(sinks.keySet()), radios);
    }
}
