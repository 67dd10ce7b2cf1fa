package tributary.node.internal.mesh;

import akka.Done;
import java.io.IOException;
import java.util.concurrent.CompletionStage;
import tributary.actors.internal.gateway.GatewayPreference;
import tributary.actors.internal.station.LocalStation;
import tributary.actors.internal.station.Station;
import tributary.config.internal.Role;
import tributary.node.internal.core.NodeContext;

/** The operator's choice of gateway. */
final class GatewayPreferences {
    private final NodeContext node;
    private final MeshWatch watch;
    private final PreferenceFile file;
    private volatile GatewayPreference stored;

    GatewayPreferences(NodeContext node, MeshWatch watch) {
        this.node = node;
        this.watch = watch;
        this.file = new PreferenceFile(node.home().etc().resolve("mesh/gateway.json"));
        this.stored = file.read();
    }

    GatewayPreference stored() {
        return stored;
    }

    /** A relay shows its receiver's. */
    GatewayPreference inForce() {
        return isRelay() ? watch.picture().preference() : stored;
    }

    boolean isRelay() {
        return node.require(Station.class).role().role() == Role.RELAY;
    }

    /** Waits for the disk. */
    synchronized CompletionStage<Done> prefer(GatewayPreference wanted) throws IOException {
        file.write(wanted);
        stored = wanted;
        return node.require(LocalStation.class).reselectGateway();
    }
}
