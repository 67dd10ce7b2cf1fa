package tributary.node.internal.station;

import java.io.IOException;
import java.util.Optional;
import tributary.actors.internal.context.StationParts;
import tributary.actors.internal.gateway.GatewayPlan;
import tributary.actors.internal.link.LinkSettings;
import tributary.actors.internal.mesh.NodeEnvironment;
import tributary.actors.internal.station.LocalStation;
import tributary.actors.internal.station.Station;
import tributary.actors.internal.transport.PacketLoops;
import tributary.config.internal.Database;
import tributary.dataplane.internal.support.Problem;
import tributary.device.internal.discovery.Discovery;
import tributary.device.internal.discovery.MdnsDiscovery;
import tributary.device.internal.mesh.IpNetwork;
import tributary.device.internal.mesh.MeshNetwork;
import tributary.media.internal.flight.FlightMonitor;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.NodeContext;
import tributary.node.internal.core.Version;
import tributary.node.internal.mesh.MeshWatch;
import tributary.node.internal.video.Outputs;

/** Starts the node's role, provides the {@link Station}, and serves its routes. */
public final class StationFeature implements Feature {
    @Override
    public void start(NodeContext node) throws IOException {
        LinkSettings settings = node.require(LinkSettings.class);
        boolean isOnEveryNetwork =
                node.find(MeshNetwork.class).isEmpty() && node.bind().isAnyLocalAddress();
        var environment = new NodeEnvironment(
                node.deviceId(),
                node.bind(),
                node.clock(),
                node.events(),
                node.find(MeshNetwork.class).orElseGet(() -> new IpNetwork(node.bind())),
                settings.settings().mdns() ? MdnsDiscovery.forNetwork(isOnEveryNetwork) : Discovery.NONE);
        PacketLoops loops = node.require(PacketLoops.class);
        loops.setSinks(node.require(Outputs.class).sinks());
        LocalStation station = LocalStation.start(
                node.system(),
                new StationParts(
                        environment,
                        Version.CURRENT,
                        node.home(),
                        settings,
                        node.require(Database.class),
                        loops,
                        node.require(GatewayPlan.class),
                        () -> node.find(FlightMonitor.class)
                                .filter(FlightMonitor::underWay)
                                .isPresent()));
        node.onClose(station);
        node.provide(Station.class, station);
        node.provide(LocalStation.class, station);

        station.consult(node.require(MeshWatch.class));
        new RekeyRoutes(station).register(node);
        node.problems()
                .watch(
                        "role",
                        () -> Optional.ofNullable(station.role().problem()).map(text -> new Problem(text, "")));

        LinkRoutes link = new LinkRoutes(station, settings);
        node.serve(new RoleRoutes(station, settings).endpoints());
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
