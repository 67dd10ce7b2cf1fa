package tributary.actors.internal.transport;

import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.PostStop;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.Behaviors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import tributary.actors.internal.net.Pump;

/**
 * The behaviour of an actor that moves packets. Packets are not messages: the actor runs its pump for a turn, and then
 * sends itself the next, so that commands get in between turns and no packet costs an allocation.
 */
final class Pumping {
    private static final long TURN_NS = TimeUnit.MILLISECONDS.toNanos(100);

    private Pumping() {}

    static Props props() {
        return DispatcherSelector.fromConfig("akka.actor.transport-dispatcher");
    }

    static <C> Behavior<C> behavior(Class<C> type, C turn, Pump pump, Consumer<C> onCommand) {
        return Behaviors.setup(context -> {
            context.getSelf().tell(turn);
            return Behaviors.receive(type)
                    .onMessageEquals(turn, () -> {
                        pump.runFor(TURN_NS);
                        context.getSelf().tell(turn);
                        return Behaviors.same();
                    })
                    .onAnyMessage(command -> {
                        onCommand.accept(command);
                        return Behaviors.same();
                    })
                    .onSignal(PostStop.class, stopped -> {
                        pump.close();
                        return Behaviors.same();
                    })
                    .build();
        });
    }
}
