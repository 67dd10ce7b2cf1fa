package tributary.actors.internal.role;

import akka.Done;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.StashBuffer;
import akka.pattern.StatusReply;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.config.internal.Role;
import tributary.dataplane.internal.support.Refusal;
import tributary.dataplane.internal.support.Refusal.Code;
import tributary.protocol.internal.pairing.Invite;

/**
 * Runs one role at a time, as a subtree of actors. A role that cannot start gives way to the one before it, and at the
 * node's start to the direct role. It waits for the disk and the mesh, so it needs the blocking dispatcher.
 */
final class RoleManager {
    private static final Logger LOG = LoggerFactory.getLogger(RoleManager.class);
    private static final Duration UPKEEP = Duration.ofSeconds(3);

    sealed interface Command {}

    /** A command that may be refused. */
    sealed interface Order extends Command {
        ActorRef<StatusReply<Done>> replyTo();
    }

    record Start(ActorRef<StatusReply<Done>> replyTo) implements Order {}

    record Stop(ActorRef<StatusReply<Done>> replyTo) implements Order {}

    record SetRole(Role role, ActorRef<StatusReply<Done>> replyTo) implements Order {}

    record Enrol(Invite invite, Optional<String> givenHost, ActorRef<StatusReply<Done>> replyTo) implements Order {}

    record Leave(ActorRef<StatusReply<Done>> replyTo) implements Order {}

    record Configure(MeshConfig config, ActorRef<StatusReply<Done>> replyTo) implements Order {}

    private record StepDown(String reason) implements Command {}

    enum Signal implements Command {
        RETUNE,
        UPKEEP,
        ROLE_STOPPED
    }

    private final ActorContext<Command> context;
    private final StashBuffer<Command> stash;
    private final RoleContext rig;
    private final Preparations preparations;
    private Assignment assignment = Assignment.DIRECT;
    private @Nullable ActorRef<RoleMessage> running;
    private Role configured = Role.DIRECT;
    private Optional<String> roleProblem = Optional.empty();
    private Optional<String> meshProblem = Optional.empty();

    static Behavior<Command> create(RoleContext rig) {
        return Behaviors.setup(context -> Behaviors.withStash(
                256,
                stash -> Behaviors.withTimers(timers -> {
                    timers.startTimerWithFixedDelay(Signal.UPKEEP, UPKEEP);
                    return new RoleManager(context, stash, rig).idle();
                })));
    }

    private RoleManager(ActorContext<Command> context, StashBuffer<Command> stash, RoleContext rig) {
        this.context = context;
        this.stash = stash;
        this.rig = rig;
        this.preparations = new Preparations(rig);
    }

    private Behavior<Command> idle() {
        return Behaviors.receive(Command.class)
                .onMessage(Start.class, order -> refusing(order, () -> onStart(order)))
                .onMessage(SetRole.class, order -> refusing(order, () -> onSetRole(order)))
                .onMessage(Enrol.class, order -> refusing(order, () -> onEnrol(order)))
                .onMessage(Leave.class, order -> refusing(order, () -> onLeave(order)))
                .onMessage(Configure.class, order -> refusing(order, () -> onConfigure(order)))
                .onMessage(
                        Stop.class,
                        order -> afterStopping(() -> {
                            preparations.setNetwork(Assignment.DIRECT);
                            order.replyTo().tell(StatusReply.ack());
                            return Behaviors.stopped();
                        }))
                .onMessage(StepDown.class, down -> assignment.role() == Role.RECEIVER, this::onStepDown)
                .onMessageEquals(Signal.UPKEEP, this::onUpkeep)
                .onMessageEquals(Signal.RETUNE, () -> {
                    Optional.ofNullable(running).ifPresent(role -> role.tell(RoleMessage.Common.RETUNE));
                    return Behaviors.same();
                })
                .onMessageEquals(Signal.ROLE_STOPPED, () -> {
                    LOG.error("The {} role has failed, and will be started again", assignment.role());
                    cleanUp();
                    return Behaviors.same();
                })
                .build();
    }

    private Behavior<Command> refusing(Order order, Supplier<Behavior<Command>> step) {
        try {
            return step.get();
        } catch (Refusal refusal) {
            post();
            order.replyTo().tell(StatusReply.error(refusal));
            return idle();
        }
    }

    private Behavior<Command> done(Order order) {
        post();
        order.replyTo().tell(StatusReply.ack());
        return idle();
    }

    /** Video starts first. The mesh follows, and is retried for as long as it fails. */
    private Behavior<Command> onStart(Start order) {
        try {
            configured = Preparations.attempt(Code.STORAGE_FAILED, rig.files()::readRole);
            launch(preparations.load(configured), false);
        } catch (Refusal refusal) {
            launch(Assignment.DIRECT, false);
            fallenBack(refusal.getMessage());
        }
        context.getSelf().tell(Signal.UPKEEP);
        return done(order);
    }

    private Behavior<Command> onSetRole(SetRole order) {
        if (order.role() == assignment.role() && running != null) {
            keep(order.role());
            return done(order);
        }
        if (order.role() != Role.DIRECT) {
            Preparations.requireCapable(rig.node().network());
        }
        return change(preparations.load(order.role()), order, () -> {});
    }

    private Behavior<Command> onEnrol(Enrol order) {
        if (assignment.role() == Role.RECEIVER) {
            throw new Refusal(Code.WRONG_ROLE, "this node has become a receiver meanwhile");
        }
        preparations.enrol(order.invite(), order.givenHost());
        return change(preparations.load(Role.RELAY), order, () -> {});
    }

    private Behavior<Command> onLeave(Leave order) {
        if (assignment.role() == Role.RECEIVER) {
            throw new Refusal(Code.WRONG_ROLE, "a receiver cannot leave its own mesh; set its role to direct");
        } else if (!rig.files().isPaired()) {
            throw new Refusal(Code.NOT_PAIRED, "this node is not paired with a receiver");
        }
        Runnable forget = () -> Preparations.store(rig.files()::forgetPairing);
        if (assignment.role() == Role.RELAY) {
            return change(Assignment.DIRECT, order, forget);
        }
        keep(Role.DIRECT);
        forget.run();
        return done(order);
    }

    private Behavior<Command> onConfigure(Configure order) {
        assignment = preparations.reconfigure(assignment, order.config());
        return done(order);
    }

    private Behavior<Command> change(Assignment next, Order order, Runnable afterwards) {
        Assignment previous = assignment;
        Role configuredBefore = configured;
        try {
            if (next.role() != Role.DIRECT) {
                preparations.setNetwork(next);
            }
            if (previous.role() == Role.DIRECT && next.role() != Role.DIRECT) {
                preparations.checkPlace(next);
            }
            keep(next.role());
        } catch (Refusal refusal) {
            tendNetwork();
            throw refusal;
        }
        return afterStopping(() -> refusing(order, () -> {
            try {
                launch(next, true);
            } catch (Refusal refusal) {
                relaunch(previous);
                tendNetwork();
                keep(configuredBefore);
                throw refusal;
            }
            tendNetwork();
            announce(previous);
            afterwards.run();
            return done(order);
        }));
    }

    private Behavior<Command> onStepDown(StepDown down) {
        Assignment previous = assignment;
        return afterStopping(() -> {
            relaunch(Assignment.DIRECT);
            tendNetwork();
            fallenBack(down.reason());
            announce(previous);
            return idle();
        });
    }

    private Behavior<Command> onUpkeep() {
        if (running == null) {
            relaunch(assignment);
        }
        if (assignment.role() != Role.DIRECT && !rig.node().network().state().up()) {
            tendNetwork();
        }
        return Behaviors.same();
    }

    private Behavior<Command> afterStopping(Supplier<Behavior<Command>> next) {
        if (running == null) {
            return next.get();
        }
        // Leaving the cluster takes a moment, in which the video still runs.
        rig.cluster().quit();
        context.stop(running);
        return Behaviors.receiveMessage(command -> {
            if (command == Signal.ROLE_STOPPED) {
                cleanUp();
                return stash.unstashAll(next.get());
            }
            if (!stash.isFull()) {
                stash.stash(command);
            }
            return Behaviors.same();
        });
    }

    private void cleanUp() {
        running = null;
        rig.cluster().quit();
        rig.board().clearRole();
    }

    private void launch(Assignment next, boolean checkedForTwin) {
        ActorRef<Command> self = context.getSelf();
        Behavior<RoleMessage> role = Preparations.attempt(Code.BIND_FAILED, () -> {
            if (next instanceof Assignment.Receiver receiver) {

                return ReceiverRole.open(rig, receiver, checkedForTwin, reason -> self.tell(new StepDown(reason)));
            }
            return next instanceof Assignment.Relay relay ? RelayRole.open(rig, relay) : DirectRole.open(rig);
        });
        assignment = next;
        roleProblem = Optional.empty();
        post();
        rig.cluster().resume();
        running = context.spawn(role, next.role().toString(), DispatcherSelector.blocking());
        context.watchWith(running, Signal.ROLE_STOPPED);
    }

    /** If even this fails, the upkeep tries again. */
    private void relaunch(Assignment next) {
        try {
            launch(next, false);
        } catch (Refusal refusal) {
            assignment = next;
            roleProblem = Optional.of("the " + next.role() + " role cannot start: " + refusal.getMessage());
            post();
        }
    }

    /** Makes the network fit the role that runs. */
    private void tendNetwork() {
        try {
            preparations.setNetwork(assignment);
            meshProblem = Optional.empty();
        } catch (Refusal refusal) {
            if (!meshProblem.equals(Optional.of(refusal.getMessage()))) {
                LOG.warn("Will try again: {}", refusal.getMessage());
            }
            meshProblem = Optional.of(refusal.getMessage());
        }
        post();
    }

    private void keep(Role role) {
        Preparations.store(() -> rig.files().writeRole(role));
        configured = role;
        roleProblem = running == null ? roleProblem : Optional.empty();
    }

    private void fallenBack(String reason) {
        roleProblem = Optional.of("running as direct, with no mesh: " + reason);
        LOG.error("The configured role cannot run; {}", roleProblem.get());
        post();
    }

    private void announce(Assignment previous) {
        if (previous.role() != assignment.role()) {
            LOG.info("The role is now {}", assignment.role());
            rig.node().events().publish("role_changed", Map.of("role", assignment.role(), "previous", previous.role()));
        }
    }

    private void post() {
        rig.board().post = new Board.Post(
                assignment.role(),
                configured,
                rig.files().isPaired(),
                rig.files().meshId(),
                roleProblem.or(() -> meshProblem));
    }
}
