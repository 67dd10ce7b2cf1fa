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
import tributary.actors.internal.transport.Aggregator;
import tributary.config.internal.RadioSpec;

/** The role that combines its own radios, and has no mesh. A receiver builds on it. */
final class DirectRole {
    private DirectRole() {}

    /** Binds the role's sockets, so the behaviour must be spawned. */
    static Behavior<RoleCommand> open(Rig rig) throws IOException {
        var combine = openAggregator(rig, rig.tuner().settings().radios(), OptionalInt.empty(), Set.of());
        return Behaviors.setup(context -> {
            ActorRef<Aggregator.Command> aggregator = context.spawn(combine, "aggregator", Aggregator.props());
            context.watch(aggregator);
            return Behaviors.receive(RoleCommand.class)
                    .onMessageEquals(RoleCommand.Common.RETUNE, () -> retune(aggregator, rig.tuner()))
                    .build();
        });
    }

    static Behavior<Aggregator.Command> openAggregator(
            Rig rig, List<RadioSpec> radios, OptionalInt relayPort, Set<InetAddress> stockForwarders)
            throws IOException {
        var plan = new Aggregator.Plan(
                rig.listening(radios),
                rig.tuner().key(),
                rig.tuner().settings().maxHold(),
                relayPort,
                stockForwarders,
                rig.sinks(),
                Rig.PULSE);
        return Aggregator.open(plan, report -> rig.board().combined = Optional.of(report));
    }

    static Behavior<RoleCommand> retune(ActorRef<Aggregator.Command> aggregator, Tuner tuner) {
        aggregator.tell(new Aggregator.SetKey(tuner.key()));
        aggregator.tell(new Aggregator.SetMaxHold(tuner.settings().maxHold()));
        return Behaviors.same();
    }
}
