package tributary.actors.internal.gateway;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import tributary.dataplane.internal.support.DatagramPort;
import tributary.dataplane.internal.support.PeriodicTask;
import tributary.device.internal.batman.Batctl;
import tributary.device.internal.mesh.IpNetwork;
import tributary.device.internal.mesh.MeshTables;
import tributary.device.internal.routing.GatewaySettings;
import tributary.device.internal.routing.InternetProbe;
import tributary.device.internal.routing.Routing;
import tributary.device.internal.system.Tools;

/** What gateway selection uses of the machine: the beacons' socket, the routes, the probe and batman-adv's tables. */
final class GatewaySession implements GatewayHost, AutoCloseable {
    private static final Duration READ_TABLES_EVERY = Duration.ofSeconds(2);
    private static final String UNKNOWN_INTERFACE = "unknown";

    private final GatewayPlan plan;
    private final boolean batman;
    private final Consumer<GatewayActor.Command> actor;
    private final Map<InetAddress, String> interfacesByPeer = new HashMap<>();
    private final DatagramPort socket;
    private final Routing routing;
    private final Optional<InternetProbe> probe;
    private final Optional<PeriodicTask> tableReader;
    private volatile Map<String, String> linkKeys = Map.of();

    GatewaySession(InetAddress bind, GatewayPlan plan, Consumer<GatewayActor.Command> actor) throws IOException {
        this.plan = plan;
        this.batman = plan.batman().isPresent();
        this.actor = actor;
        GatewaySettings settings = plan.settings();
        Tools tools = Tools.installed();
        Optional<Batctl> batctl = plan.batman().map(network -> new Batctl(tools));
        socket = new DatagramPort("beacons", new InetSocketAddress(bind, settings.port()));
        routing = new Routing(tools, settings, batctl);
        probe = settings.probe()
                .map(target ->
                        new InternetProbe(target, routing, () -> actor.accept(new GatewayActor.ProbeSucceeded())));
        tableReader =
                batctl.map(bat -> new PeriodicTask("mesh tables", READ_TABLES_EVERY, () -> readTables(bat)).start());
        socket.listen(new BeaconFilter(() -> linkKeys, actor));
    }

    void admit(Map<String, String> linkKeysByRelay) {
        linkKeys = linkKeysByRelay;
    }

    @Override
    public void send(byte[] datagram, InetSocketAddress to) {
        socket.send(datagram, to);
    }

    @Override
    public void shareInternet(boolean shared, List<InetAddress> peers) {
        interfacesByPeer.keySet().retainAll(peers);
        Set<String> mesh = batman
                ? Set.of(Batctl.INTERFACE)
                : peers.stream().map(this::interfaceTowards).collect(Collectors.toSet());
        routing.shareWith(shared ? mesh : Set.of());
    }

    @Override
    public String interfaceTowards(InetAddress peer) {
        return interfacesByPeer.computeIfAbsent(peer, GatewaySession::askKernel);
    }

    @Override
    public void routeVia(Optional<InetAddress> gateway) {
        routing.routeVia(gateway);
    }

    @Override
    public void show(MeshTopology topology) {
        plan.onTopology().accept(topology);
    }

    @Override
    public void close() {
        show(MeshTopology.EMPTY);
        socket.close();
        probe.ifPresent(InternetProbe::close);
        tableReader.ifPresent(PeriodicTask::close);
        routing.close();
    }

    private static String askKernel(InetAddress peer) {
        return IpNetwork.sourceToward(peer)
                .flatMap(IpNetwork::interfaceOf)
                .map(NetworkInterface::getName)
                .orElse(UNKNOWN_INTERFACE);
    }

    private void readTables(Batctl batctl) throws IOException {
        MeshTables tables = MeshTables.EMPTY;
        try {
            tables = batctl.tables();
        } finally {
            actor.accept(new GatewayActor.TablesRead(tables));
        }
    }
}
