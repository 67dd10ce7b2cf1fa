package tributary.actors.internal.mesh;

import akka.actor.typed.Behavior;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.Behaviors;
import java.time.Duration;

/** What becomes of an actor that throws. Each spawn names one of these. */
public final class Supervision {
    private Supervision() {}

    /** For the actors that move packets. The wait grows only while one fails again and again. */
    public static <T> Behavior<T> restartAtOnce(Behavior<T> behavior) {
        return restart(behavior, Duration.ofMillis(1), Duration.ofMillis(500));
    }

    /** For actors that can rebuild their state. Messages wait meanwhile. */
    public static <T> Behavior<T> restartWithBackoff(Behavior<T> behavior) {
        return restart(behavior, Duration.ofMillis(200), Duration.ofSeconds(10));
    }

    /** For actors whose state is whole after any message, and whose restart would stop their children. */
    public static <T> Behavior<T> resume(Behavior<T> behavior) {
        return Behaviors.supervise(behavior).onFailure(SupervisorStrategy.resume());
    }

    private static <T> Behavior<T> restart(Behavior<T> behavior, Duration first, Duration longest) {
        return Behaviors.supervise(behavior).onFailure(SupervisorStrategy.restartWithBackoff(first, longest, 0.1));
    }
}
