package tributary.actors.internal.role;

import static java.util.concurrent.CompletableFuture.completedStage;
import static java.util.concurrent.CompletableFuture.failedStage;

import akka.Done;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Scheduler;
import akka.actor.typed.javadsl.Adapter;
import akka.cluster.Cluster;
import akka.japi.function.Function;
import akka.pattern.StatusReply;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import tributary.actors.internal.cluster.ClusterRunner;
import tributary.actors.internal.health.MemberHealth;
import tributary.actors.internal.health.NodeFigures;
import tributary.actors.internal.mesh.Membership;
import tributary.actors.internal.mesh.MeshView;
import tributary.actors.internal.mesh.NodeEnvironment;
import tributary.actors.internal.pairing.Approval;
import tributary.actors.internal.pairing.JoinOptions;
import tributary.actors.internal.pairing.JoinStatus;
import tributary.actors.internal.pairing.Joiner;
import tributary.actors.internal.pairing.PairingWindow;
import tributary.actors.internal.pairing.WindowStatus;
import tributary.actors.internal.registry.RelayRegistry;
import tributary.actors.internal.registry.Roster;
import tributary.config.internal.Database;
import tributary.config.internal.Home;
import tributary.config.internal.Role;
import tributary.dataplane.internal.loop.CombineLoop;
import tributary.dataplane.internal.loop.ForwardLoop;
import tributary.dataplane.internal.net.PayloadSink;
import tributary.dataplane.internal.radio.RadioSpec;
import tributary.dataplane.internal.report.CombineReport;
import tributary.dataplane.internal.support.Refusal;
import tributary.dataplane.internal.support.Refusal.Code;
import tributary.protocol.internal.pairing.DeviceIds;

/** The station of this process, as a front for its actors. */
public final class LocalStation implements Station, AutoCloseable {
    private static final Duration SHORTEST_WINDOW = Duration.ofSeconds(5);
    private static final Duration LONGEST_WINDOW = Duration.ofMinutes(5);
    private static final Duration JOIN_PATIENCE = Duration.ofMinutes(7);

    /** What a station is made of. The sinks are by radio port, with the video first. */
    public record Parts(
            NodeEnvironment node,
            String version,
            Home home,
            LinkSettings tuner,
            Database database,
            Map<Integer, PayloadSink> sinks) {}

    private final RoleContext rig;
    private final Board board;
    private final Readings readings;
    private final Scheduler scheduler;
    private final ActorRef<RoleManager.Command> manager;
    private final ActorRef<Joiner.Command> joiner;

    /** Returns when a role runs, or throws with the reason that not even the direct one can. */
    public static LocalStation start(ActorSystem<?> system, Parts parts) throws IOException {
        LocalStation station = new LocalStation(system, parts);
        try {
            station.order(RoleManager.Start::new).toCompletableFuture().join();
            return station;
        } catch (CompletionException e) {
            station.close();
            throw new IOException(e.getCause() instanceof Refusal refusal ? refusal.getMessage() : e.getMessage(), e);
        }
    }

    private LocalStation(ActorSystem<?> system, Parts parts) {
        LinkSettings tuner = parts.tuner();
        var radio = new NodeFigures.Radio(tuner.settings().droneChannel(), 0, List.of(), 0);
        board = new Board(new NodeFigures(parts.version(), radio, new NodeFigures.Link(false, 0), 0, null));
        var cluster =
                new ClusterRunner(new ClusterEnd(board, tuner, parts.node().clock()));
        var files = new MeshFiles(parts.home().etc().resolve("mesh"));
        rig = new RoleContext(parts.node(), tuner, files, parts.database(), parts.sinks(), cluster, board);
        readings = new Readings(rig);
        scheduler = system.scheduler();
        var classic = system.classicSystem();
        manager = Adapter.spawn(classic, RoleManager.create(rig), "role", DispatcherSelector.blocking());
        var joining = Joiner.create(
                rig.node(),
                (invite, host) -> order(replyTo -> new RoleManager.Enrol(invite, host, replyTo)),
                status -> board.joining = status);
        joiner = Adapter.spawn(classic, joining, "joiner", DispatcherSelector.blocking());
        Adapter.spawn(classic, Observer.create(rig), "observer");
        tuner.tuning().watch(tuning -> manager.tell(RoleManager.Signal.RETUNE));
    }

    @Override
    public String deviceId() {
        return rig.node().deviceId();
    }

    @Override
    public RoleStatus role() {
        return readings.role();
    }

    @Override
    public MeshStatus mesh() {
        return readings.mesh();
    }

    @Override
    public Tuning tuning() {
        return rig.tuner().tuning().get();
    }

    @Override
    public List<RadioSpec> radios() {
        return rig.tuner().settings().radios();
    }

    @Override
    public Optional<CombineReport> combined() {
        return board.combined;
    }

    @Override
    public Optional<RelayStatus> relay() {
        return board.relay;
    }

    @Override
    public List<MemberHealth> members() {
        return readings.members();
    }

    public List<String> paired() {
        return List.copyOf(board.standing.roster().paired().keySet());
    }

    @Override
    public List<String> revoked() {
        return List.copyOf(board.standing.roster().revoked());
    }

    @Override
    public WindowStatus window() {
        return board.window.apply(rig.node().nowMs());
    }

    @Override
    public JoinStatus joining() {
        return board.joining;
    }

    /** Datagrams to the pairing port that got no answer, by reason. */
    public Map<String, Long> pairingDrops() {
        return Map.copyOf(board.pairingDrops);
    }

    public Optional<String> macOf(String deviceId) {
        return readings.view.flatMap(view -> view.macOf(deviceId));
    }

    /** Empty while this node is no member. */
    public Optional<Cluster> cluster() {
        return rig.cluster().system().map(Cluster::get);
    }

    /** Refuses unless this node runs in that role. */
    public void require(Role role) {
        Board.Post post = board.post;
        if (post.role() != role) {
            throw new Refusal(
                    Code.WRONG_ROLE,
                    "only a " + role + " can do this, and this node's role is " + post.role()
                            + post.problem()
                                    .map(problem -> " (" + problem + ")")
                                    .orElse(""));
        }
    }

    @Override
    public CompletionStage<RoleStatus> setRole(Role role) {
        return order(replyTo -> new RoleManager.SetRole(role, replyTo))
                .thenCompose(done -> role == Role.RECEIVER ? cancelJoin() : completedStage(null))
                .thenApply(done -> role());
    }

    @Override
    public void configure(CombineLoop.Command command) {
        board.combineCommands.put(command);
    }

    @Override
    public void configure(ForwardLoop.Command command) {
        board.forwardCommands.put(command);
    }

    public CompletionStage<Done> configure(MeshConfig config) {
        return order(replyTo -> new RoleManager.Configure(config, replyTo));
    }

    @Override
    public CompletionStage<WindowStatus> openWindow(Duration duration) {
        if (duration.compareTo(SHORTEST_WINDOW) < 0 || duration.compareTo(LONGEST_WINDOW) > 0) {
            return failedStage(
                    new Refusal(Code.BAD_REQUEST, "duration_s must be from 5 to 300, not " + duration.toSeconds()));
        }
        return askWindow(replyTo -> new PairingWindow.Open(duration, replyTo));
    }

    @Override
    public CompletionStage<Boolean> closeWindow() {
        return askWindow(PairingWindow.Close::new);
    }

    @Override
    public CompletionStage<Approval> approve(String deviceId, Optional<String> fingerprint) {
        return checked(deviceId)
                .thenCompose(id -> askWindow(replyTo -> new PairingWindow.Approve(id, fingerprint, replyTo)));
    }

    @Override
    public CompletionStage<Void> revoke(String deviceId) {
        return checked(deviceId)
                .thenCompose(id -> askRegistry(replyTo -> new RelayRegistry.Revoke(id, replyTo)))
                .thenCompose(roster -> desks())
                .thenCompose(desks -> Asks.<PairingWindow.Command, Done>ask(
                        desks.window(), replyTo -> new PairingWindow.Forget(deviceId, replyTo), scheduler))
                .thenRun(() -> rig.node().events().publish("relay_revoked", Map.of("device_id", deviceId)));
    }

    @Override
    public CompletionStage<Void> unrevoke(String deviceId) {
        return checked(deviceId)
                .thenCompose(id -> askRegistry(replyTo -> new RelayRegistry.Unrevoke(id, replyTo)))
                .thenRun(() -> rig.node().events().publish("relay_unrevoked", Map.of("device_id", deviceId)));
    }

    /** Repairs a journal that has lost events, from the last acknowledged roster. */
    public CompletionStage<Roster> restore() {
        return askRegistry(RelayRegistry.Restore::new);
    }

    @Override
    public CompletionStage<JoinStatus> join(JoinOptions order) {
        return completedStage(board.post.role()).thenCompose(role -> {
            if (role == Role.RECEIVER) {
                throw new Refusal(Code.WRONG_ROLE, "a receiver cannot join a mesh; set its role to direct first");
            }
            Preparations.requireCapable(rig.node().network());
            Optional<String> host = order.receiverHost().or(rig.tuner().settings()::receiver);
            var aimed = new JoinOptions(host, order.receiverPort(), order.receiverFingerprint(), order.timeout());
            return Asks.ask(joiner, replyTo -> new Joiner.Join(aimed, replyTo), JOIN_PATIENCE, scheduler);
        });
    }

    @Override
    public CompletionStage<Void> cancelJoin() {
        return Asks.<Joiner.Command, JoinStatus>ask(joiner, Joiner.Cancel::new, scheduler)
                .thenRun(() -> {});
    }

    @Override
    public CompletionStage<RoleStatus> leave() {
        return order(RoleManager.Leave::new).thenApply(done -> {
            board.joining = JoinStatus.IDLE;
            return role();
        });
    }

    @Override
    public void onDroneChannel(IntConsumer listener) {
        Observable<Integer> channel = new Observable<>(tuning().channel());
        channel.watch(listener::accept);
        rig.tuner().tuning().watch(tuning -> channel.set(tuning.channel()));
    }

    @Override
    public void onMembership(Consumer<Optional<Membership>> listener) {
        board.membership.watch(listener);
    }

    @Override
    public void consult(MeshView view) {
        readings.view = Optional.of(view);
    }

    @Override
    public void close() {
        cancelJoin()
                .thenCompose(cancelled -> order(RoleManager.Stop::new))
                .toCompletableFuture()
                .join();
        rig.cluster().close();
    }

    private CompletionStage<Done> order(Function<ActorRef<StatusReply<Done>>, RoleManager.Command> order) {
        return Asks.ask(manager, order, scheduler);
    }

    private <T> CompletionStage<T> askWindow(Function<ActorRef<StatusReply<T>>, PairingWindow.Command> command) {
        return desks().thenCompose(desks -> Asks.ask(desks.window(), command, scheduler));
    }

    private CompletionStage<Roster> askRegistry(
            Function<ActorRef<StatusReply<Roster>>, RelayRegistry.Command> command) {
        return desks().thenCompose(desks -> Asks.ask(desks.registry(), command, scheduler));
    }

    private CompletionStage<Board.Desks> desks() {
        return completedStage(Role.RECEIVER).thenAccept(this::require).thenCompose(receiver -> board.desks);
    }

    private static CompletionStage<String> checked(String deviceId) {
        try {
            return completedStage(DeviceIds.check(deviceId));
        } catch (IllegalArgumentException e) {
            return failedStage(new Refusal(Code.BAD_REQUEST, String.valueOf(e.getMessage())));
        }
    }
}
