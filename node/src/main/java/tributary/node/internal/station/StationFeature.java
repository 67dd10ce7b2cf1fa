package tributary.node.internal.station;

import java.io.IOException;
import tributary.actors.internal.mesh.Discovery;
import tributary.actors.internal.mesh.IpNetwork;
import tributary.actors.internal.mesh.MeshNetwork;
import tributary.actors.internal.mesh.Surroundings;
import tributary.actors.internal.role.LocalStation;
import tributary.actors.internal.role.Station;
import tributary.actors.internal.role.Tuner;
import tributary.config.internal.Database;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.NodeContext;
import tributary.node.internal.core.Version;
import tributary.node.internal.discovery.MdnsDiscovery;
import tributary.node.internal.video.Outputs;

/** Starts the node's role, provides the {@link Station}, and serves its routes. */
public final class StationFeature implements Feature {
    @Override
    public void start(NodeContext node) throws IOException {
        Tuner tuner = new Tuner(node.settings());
        var surroundings = new Surroundings(
                node.deviceId(),
                node.bind(),
                node.clock(),
                node.events(),
                node.find(MeshNetwork.class).orElseGet(() -> new IpNetwork(node.bind())),
                tuner.settings().mdns() ? new MdnsDiscovery() : Discovery.NONE);
        LocalStation station = LocalStation.start(
                node.system(),
                new LocalStation.Parts(
                        surroundings,
                        Version.CURRENT,
                        node.home(),
                        tuner,
                        node.require(Database.class),
                        node.require(Outputs.class).sinks()));
        node.onClose(station);
        node.provide(Station.class, station);

        LinkRoutes link = new LinkRoutes(station, tuner);
        node.serve(new RoleRoutes(station, tuner).endpoints());
        node.serve(new PairingRoutes(station).endpoints());
        node.serve(link.endpoints());
        StationMetrics.register(node.metrics(), station);
        node.onClose(new StatusFile(node, link::receiverFigures));
        node.onClose(node.api()
                .listen(
                        node.settings().port("cluster.management-port"),
                        new ManagementRoutes(node.system(), station).endpoints()));
    }
}
