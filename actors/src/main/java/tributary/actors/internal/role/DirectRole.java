package tributary.actors.internal.role;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import tributary.actors.internal.transport.PacketLoopActor;
import tributary.dataplane.internal.loop.CombineLoop;
import tributary.dataplane.internal.radio.RadioSpec;

/** The role that combines its own radios, and has no mesh. A receiver builds on it. */
final class DirectRole {
    private DirectRole() {}

    /** Binds the role's sockets, so the behaviour must be spawned. */
    static Behavior<RoleMessage> open(RoleContext rig) throws IOException {
        var combine = openAggregator(rig, rig.tuner().settings().radios(), OptionalInt.empty(), Set.of());
        return Behaviors.setup(context -> {
            ActorRef<CombineLoop.Command> aggregator = context.spawn(combine, "aggregator", PacketLoopActor.props());
            context.watch(aggregator);
            return Behaviors.receive(RoleMessage.class)
                    .onMessageEquals(RoleMessage.Common.RETUNE, () -> retune(aggregator, rig.tuner()))
                    .build();
        });
    }

    static Behavior<CombineLoop.Command> openAggregator(
            RoleContext rig, List<RadioSpec> radios, OptionalInt relayPort, Set<InetAddress> stockForwarders)
            throws IOException {
        var plan = new CombineLoop.Plan(
                rig.listening(radios),
                rig.tuner().key(),
                rig.tuner().settings().maxHold(),
                relayPort,
                stockForwarders,
                rig.sinks(),
                RoleContext.PULSE);
        return PacketLoopActor.create(
                CombineLoop.Command.class,
                CombineLoop.open(plan, report -> rig.board().combined = Optional.of(report)),
                rig.board().combineCommands);
    }

    static Behavior<RoleMessage> retune(ActorRef<CombineLoop.Command> aggregator, LinkSettings tuner) {
        aggregator.tell(new CombineLoop.SetKey(tuner.key()));
        aggregator.tell(new CombineLoop.SetMaxHold(tuner.settings().maxHold()));
        return Behaviors.same();
    }
}
