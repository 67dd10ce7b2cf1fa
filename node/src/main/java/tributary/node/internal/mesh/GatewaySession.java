package tributary.node.internal.mesh;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.Adapter;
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
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import tributary.actors.internal.gateway.GatewayHost;
import tributary.actors.internal.gateway.GatewaySelection;
import tributary.actors.internal.gateway.MeshTopology;
import tributary.dataplane.internal.support.DatagramPort;
import tributary.dataplane.internal.support.PeriodicTask;
import tributary.device.internal.batman.Batctl;
import tributary.device.internal.mesh.IpNetwork;
import tributary.device.internal.mesh.MeshTables;
import tributary.device.internal.routing.GatewaySettings;
import tributary.device.internal.routing.InternetProbe;
import tributary.device.internal.routing.Routing;
import tributary.device.internal.system.Tools;
import tributary.node.internal.core.NodeContext;

/** The gateway actor with all that it needs of the machine, for as long as this node has one place in one mesh. */
final class GatewaySession implements GatewayHost, AutoCloseable {
    private static final Duration READ_TABLES_EVERY = Duration.ofSeconds(2);
    private static final String UNKNOWN_INTERFACE = "unknown";

    private final NodeContext node;
    private final boolean batman;
    private final Map<InetAddress, String> interfacesByPeer = new HashMap<>();
    private final Consumer<MeshTopology> onPicture;
    private final DatagramPort socket;
    private final Routing routing;
    private final ActorRef<GatewaySelection.Command> actor;
    private final Optional<InternetProbe> probe;
    private final Optional<PeriodicTask> tableReader;
    private boolean closed;

    GatewaySession(
            NodeContext node,
            GatewaySettings settings,
            GatewaySelection.Plan plan,
            boolean batman,
            Consumer<MeshTopology> onPicture)
            throws IOException {
        Tools tools = Tools.installed();
        Optional<Batctl> batctl = batman ? Optional.of(new Batctl(tools)) : Optional.empty();
        this.node = node;
        this.batman = batman;
        this.onPicture = onPicture;
        socket = new DatagramPort("beacons", new InetSocketAddress(node.bind(), settings.port()));
        routing = new Routing(tools, settings, batctl);
        actor = node.spawn(
                GatewaySelection.create(plan, this, node.clock()::monotonicMs),
                "gateway-" + UUID.randomUUID(),
                GatewaySelection.props());
        socket.listen((datagram, from) -> tell(new GatewaySelection.DatagramHeard(datagram, from)));
        probe = settings.probe()
                .map(target -> new InternetProbe(target, routing, () -> tell(new GatewaySelection.ProbeSucceeded())));
        tableReader =
                batctl.map(bat -> new PeriodicTask("mesh tables", READ_TABLES_EVERY, () -> readTables(bat)).start());
    }

    ActorRef<GatewaySelection.Command> actor() {
        return actor;
    }

    @Override
    public void send(byte[] datagram, InetSocketAddress to) {
        socket.send(datagram, to);
    }

    @Override
    public void shareUplink(boolean shared, List<InetAddress> peers) {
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
    public synchronized void show(MeshTopology picture) {
        if (!closed) {
            onPicture.accept(picture);
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (this) {
            closed = true;
            onPicture.accept(MeshTopology.EMPTY);
        }
        probe.ifPresent(InternetProbe::close);
        tableReader.ifPresent(PeriodicTask::close);
        node.system().classicSystem().stop(Adapter.toClassic(actor));
        routing.close();
        socket.close();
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
            tell(new GatewaySelection.TablesRead(tables));
        }
    }

    private void tell(GatewaySelection.Command command) {
        actor.tell(command);
    }
}
