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
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.actors.internal.cluster.ClusterPlan;
import tributary.actors.internal.mesh.Membership;
import tributary.actors.internal.transport.PacketLoopActor;
import tributary.config.internal.Role;
import tributary.config.internal.StationSettings;
import tributary.dataplane.internal.loop.ForwardLoop;
import tributary.dataplane.internal.relay.RelayGrant;
import tributary.dataplane.internal.report.ForwardReport;
import tributary.dataplane.internal.support.Failures;
import tributary.device.internal.discovery.Discovery;

/**
 * The role that forwards to the receiver. It needs only its link key for that, and joins the cluster whenever the
 * receiver answers. It may wait for the disk, so it needs the blocking dispatcher.
 */
final class RelayRole extends AbstractBehavior<RoleMessage> {
    private static final Logger LOG = LoggerFactory.getLogger(RelayRole.class);
    private static final long SEARCH_AFTER_MS = 1500;
    private static final long SEARCH_ANEW_MS = 10_000;

    private record Resolved(Optional<InetAddress> address) implements RoleMessage {}

    private record Reported(ForwardReport report) implements RoleMessage {}

    private final RoleContext rig;
    private final Assignment.Relay assignment;
    private final ActorRef<ForwardLoop.Command> forwarder;
    private final ReceiverFinder finder = new ReceiverFinder();
    private final int port;
    private final boolean fixed;
    private String host;
    private Optional<InetAddress> resolved = Optional.empty();
    private boolean resolving;
    private Optional<InetAddress> target = Optional.empty();
    private long nextSearchMs;
    private Discovery.@Nullable Session search;

    /** Binds the role's sockets, so the behaviour must be spawned. */
    static Behavior<RoleMessage> open(RoleContext rig, Assignment.Relay assignment) throws IOException {
        StationSettings settings = rig.tuner().settings();
        var plan = new ForwardLoop.Plan(
                rig.listening(settings.radios()),
                assignment.enrolment().linkKey(),
                settings.forwarding(),
                RoleContext.PULSE);
        CompletableFuture<ActorRef<RoleMessage>> self = new CompletableFuture<>();
        var forward = PacketLoopActor.create(
                ForwardLoop.Command.class,
                ForwardLoop.open(plan, report -> self.join().tell(new Reported(report))),
                rig.board().forwardCommands);
        return Behaviors.setup(context -> {
            self.complete(context.getSelf());
            return new RelayRole(context, rig, assignment, forward);
        });
    }

    private RelayRole(
            ActorContext<RoleMessage> context,
            RoleContext rig,
            Assignment.Relay assignment,
            Behavior<ForwardLoop.Command> forward) {
        super(context);
        this.rig = rig;
        this.assignment = assignment;
        Optional<String> given = rig.node()
                .network()
                .receiverAddress()
                .map(InetAddress::getHostAddress)
                .or(rig.tuner().settings()::receiver);
        fixed = given.isPresent();
        host = given.orElse(assignment.receiver().mdnsHost());
        port = assignment.receiver().mdnsPort();
        nextSearchMs = rig.node().nowMs() + SEARCH_AFTER_MS;
        forwarder = context.spawn(forward, "forwarder", PacketLoopActor.props());
        context.watch(forwarder);
        resolve();
    }

    @Override
    public Receive<RoleMessage> createReceive() {
        return newReceiveBuilder()
                .onMessage(Reported.class, reported -> onReport(reported.report()))
                .onMessage(Resolved.class, answer -> {
                    resolving = false;
                    resolved = answer.address().or(() -> resolved);
                    if (target.isEmpty()) {
                        aim();
                    }
                    return this;
                })
                .onMessageEquals(RoleMessage.Common.RETUNE, () -> {
                    forwarder.tell(
                            new ForwardLoop.SetForwarding(rig.tuner().settings().forwarding()));
                    return this;
                })
                .onSignal(PostStop.class, stop -> {
                    endSearch();
                    return this;
                })
                .build();
    }

    private Behavior<RoleMessage> onReport(ForwardReport report) {
        if (report.up()) {
            // The forwarder follows the receiver's proven datagrams, so it may know better where that is.
            stayWith(new InetSocketAddress(report.receiverIp(), port).getAddress());
        } else {
            if (rig.node().nowMs() >= nextSearchMs) {
                searchAgain();
            }
            aim();
        }
        var grant = new RelayGrant(assignment.deviceId(), assignment.enrolment().linkKey());
        rig.board()
                .membership
                .set(Optional.of(new Membership(Role.RELAY, assignment.mesh().id(), target, List.of(grant))));
        rig.board().relay = Optional.of(
                new RelayStatus(target.map(InetAddress::getHostAddress).orElse(host), port, report));
        return this;
    }

    private void stayWith(InetAddress receiver) {
        target = Optional.of(receiver);
        finder.answered(receiver, rig.node().nowMs());
        endSearch();
        nextSearchMs = rig.node().nowMs() + SEARCH_AFTER_MS;
        rig.node()
                .network()
                .address(target)
                .ifPresent(own -> rig.cluster()
                        .keep(new ClusterPlan(
                                Role.RELAY, assignment.deviceId(), own, receiver, assignment.credentials())));
        if (!fixed && !target.equals(resolved) && StationSettings.isAddress(host)) {
            resolved = target;
            host = receiver.getHostAddress();
            LOG.info("The receiver has moved to {}", host);
            try {
                rig.files().writeReceiver(new MeshFiles.Receiver(host, port));
            } catch (IOException e) {
                LOG.warn("Cannot store the receiver's new address: {}", Failures.describe(e));
            }
        }
    }

    private void searchAgain() {
        nextSearchMs = rig.node().nowMs() + SEARCH_ANEW_MS;
        resolve();
        if (!fixed) {
            endSearch();
            search = rig.node()
                    .network()
                    .address(target)
                    .map(rig.node().discovery()::search)
                    .orElse(null);
        }
    }

    /** A name server that is out of reach keeps its caller for many seconds. */
    private void resolve() {
        if (!resolving) {
            resolving = true;
            String name = host;
            var executor = getContext().getSystem().dispatchers().lookup(DispatcherSelector.blocking());
            getContext()
                    .pipeToSelf(
                            CompletableFuture.supplyAsync(() -> new InetSocketAddress(name, port), executor),
                            (found, failure) ->
                                    new Resolved(Optional.ofNullable(found).map(InetSocketAddress::getAddress)));
        }
    }

    private void aim() {
        Stream<InetAddress> announced = Stream.ofNullable(search)
                .flatMap(session -> session.found().stream())
                .filter(assignment.mesh()::vouchesFor)
                .map(Discovery.Advert::address);
        List<InetAddress> candidates =
                Stream.concat(resolved.stream(), announced).distinct().toList();
        Optional<InetAddress> chosen = finder.choose(candidates, rig.node().nowMs());
        if (chosen.isPresent() && !chosen.equals(target)) {
            target = chosen;
            forwarder.tell(new ForwardLoop.SetReceiver(new InetSocketAddress(chosen.get(), port)));
        }
    }

    private void endSearch() {
        if (search != null) {
            search.close();
            search = null;
        }
    }
}
