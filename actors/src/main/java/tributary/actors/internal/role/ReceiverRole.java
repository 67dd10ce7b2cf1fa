package tributary.actors.internal.role;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import tributary.actors.internal.cluster.ClusterPlan;
import tributary.actors.internal.mesh.Membership;
import tributary.actors.internal.pairing.PairingWindow;
import tributary.actors.internal.registry.RelayRegistry;
import tributary.actors.internal.registry.RelayRegistry.Standing;
import tributary.actors.internal.transport.PacketLoopActor;
import tributary.config.internal.Role;
import tributary.config.internal.StationSettings;
import tributary.dataplane.internal.loop.CombineLoop;
import tributary.dataplane.internal.relay.RelayGrant;
import tributary.dataplane.internal.report.CombineReport;
import tributary.protocol.internal.link.Link;

/** The role that combines its own radios with the paired relays', founds the cluster, and announces itself. */
final class ReceiverRole extends AbstractBehavior<RoleMessage> {
    private final RoleContext rig;
    private final Assignment.Receiver assignment;
    private final Consumer<String> stepDown;
    private final ActorRef<CombineLoop.Command> aggregator;
    private final ActorRef<PairingWindow.Command> window;
    private final ReceiverAdvertiser herald;
    private List<String> heardRelays = List.of();
    private Optional<InetAddress> anyRelay = Optional.empty();

    /**
     * Binds the role's sockets, so the behaviour must be spawned.
     *
     * @param listened whether no other receiver of the mesh was heard just now
     * @param stepDown is told if one turns up
     */
    static Behavior<RoleMessage> open(
            RoleContext rig, Assignment.Receiver assignment, boolean listened, Consumer<String> stepDown)
            throws IOException {
        StationSettings settings = rig.tuner().settings();
        var combine = DirectRole.openAggregator(
                rig,
                settings.acceptLocalNic() ? settings.radios() : List.of(),
                OptionalInt.of(Link.PORT),
                settings.stockForwarders());
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(RoleMessage.Common.PULSE, RoleContext.PULSE);
            return new ReceiverRole(context, rig, assignment, listened, stepDown, combine);
        }));
    }

    private ReceiverRole(
            ActorContext<RoleMessage> context,
            RoleContext rig,
            Assignment.Receiver assignment,
            boolean listened,
            Consumer<String> stepDown,
            Behavior<CombineLoop.Command> combine) {
        super(context);
        this.rig = rig;
        this.assignment = assignment;
        herald = new ReceiverAdvertiser(rig.node(), assignment, listened);
        this.stepDown = stepDown;
        aggregator = context.spawn(combine, "aggregator", PacketLoopActor.props());
        ActorRef<RelayRegistry.Command> registry = context.spawn(
                RelayRegistry.create(
                        rig.database(),
                        rig.files().directory(),
                        assignment.authority().id(),
                        this::enforce),
                "registry",
                DispatcherSelector.blocking());
        var admissions =
                new InviteIssuer(rig, assignment, registry, context.getSystem().scheduler());
        window = context.spawn(PairingWindow.create(rig.node(), admissions), "window", DispatcherSelector.blocking());
        List.of(aggregator, registry, window).forEach(context::watch);
        rig.board().desks.complete(new Board.Desks(window, registry));
    }

    /** Runs on the registry's thread, so that a change is on its way everywhere before it is acknowledged. */
    private void enforce(Standing standing) {
        List<RelayGrant> grants = standing.roster().paired().entrySet().stream()
                .map(relay -> new RelayGrant(
                        relay.getKey(),
                        assignment.authority().linkKeyHex(relay.getValue().serial())))
                .toList();
        aggregator.tell(new CombineLoop.SetRelays(grants));
        rig.board().standing = standing;
        rig.cluster().announce();
        rig.board().membership.set(Optional.of(new Membership(Role.RECEIVER, meshId(), Optional.empty(), grants)));
    }

    @Override
    public Receive<RoleMessage> createReceive() {
        return newReceiveBuilder()
                .onMessageEquals(RoleMessage.Common.PULSE, this::onPulse)
                .onMessageEquals(RoleMessage.Common.RETUNE, () -> {
                    rig.cluster().announce();
                    return DirectRole.retune(aggregator, rig.tuner());
                })
                .onSignal(PostStop.class, stop -> {
                    herald.close();
                    return this;
                })
                .build();
    }

    private Behavior<RoleMessage> onPulse() {
        noteRelays(rig.board().combined.stream()
                .flatMap(report -> report.relays().stream())
                .filter(LinkEvents::isConnected)
                .toList());
        rig.node().network().address(anyRelay).ifPresent(own -> {
            var credentials = assignment.authority().credentials();
            rig.cluster().keep(new ClusterPlan(Role.RECEIVER, rig.node().deviceId(), own, own, credentials));
            herald.proclaim(meshId(), own).ifPresent(stepDown);
        });
        return this;
    }

    /** A member has one address. On a device with several, it is the one that its relays reach. */
    private void noteRelays(List<CombineReport.Relay> connected) {
        List<String> ids = connected.stream().map(CombineReport.Relay::deviceId).toList();
        ids.stream().filter(id -> !heardRelays.contains(id)).forEach(id -> window.tell(new PairingWindow.Arrived(id)));
        heardRelays = ids;
        List<InetAddress> addresses = connected.stream()
                .map(CombineReport.Relay::address)
                .filter(StationSettings::isAddress)
                .map(address -> new InetSocketAddress(address, 0).getAddress())
                .toList();
        if (!addresses.isEmpty() && anyRelay.filter(addresses::contains).isEmpty()) {
            anyRelay = Optional.of(addresses.get(0));
        }
    }

    /** The id may be changed while the role runs. */
    private String meshId() {
        return rig.board().post.meshId().orElse(assignment.mesh().id());
    }
}
