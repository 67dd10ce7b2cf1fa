package tributary.actors.internal.transport;

import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.PostStop;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.Behaviors;
import java.util.concurrent.TimeUnit;
import tributary.dataplane.internal.loop.Transport;

/**
 * The behaviour of an actor that moves packets. Packets are not messages: the actor runs its loop for a turn, and then
 * sends itself the next, so that commands get in between turns and no packet costs an allocation.
 */
public final class PacketLoopActor {
    private static final long TURN_NS = TimeUnit.MILLISECONDS.toNanos(100);

    private enum Turn {
        NEXT
    }

    private PacketLoopActor() {}

    public static Props props() {
        return DispatcherSelector.fromConfig("akka.actor.transport-dispatcher");
    }

    public static <C> Behavior<C> create(Class<C> type, Transport<C> loop) {
        return create(type, loop, new LoopCommands<>());
    }

    public static <C> Behavior<C> create(Class<C> type, Transport<C> loop, LoopCommands<C> commands) {
        return Behaviors.<Object>setup(context -> {
                    commands.takeAll().forEach(loop::apply);
                    context.getSelf().tell(Turn.NEXT);
                    return Behaviors.receive(Object.class)
                            .onMessageEquals(Turn.NEXT, () -> {
                                commands.takeFresh().forEach(loop::apply);
                                loop.runFor(TURN_NS);
                                context.getSelf().tell(Turn.NEXT);
                                return Behaviors.same();
                            })
                            .onMessage(type, command -> {
                                loop.apply(command);
                                return Behaviors.same();
                            })
                            .onSignal(PostStop.class, stopped -> {
                                loop.close();
                                return Behaviors.same();
                            })
                            .build();
                })
                .narrow();
    }
}
