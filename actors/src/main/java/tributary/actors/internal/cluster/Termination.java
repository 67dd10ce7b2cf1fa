package tributary.actors.internal.cluster;

import akka.actor.ActorSystem;
import akka.actor.ExtendedActorSystem;
import java.time.Duration;

/** Ends an actor system in bounded time. After a partition, Artery can wait for ever for a TLS stream to close. */
final class Termination {
    private static final Duration GRACE = Duration.ofSeconds(2);

    private Termination() {}

    static void begin(ActorSystem system) {
        // Stopping the system guardian skips the hooks that it waits for, and closes every socket.
        Runnable force = () -> ((ExtendedActorSystem) system).systemGuardian().stop();
        system.scheduler().scheduleOnce(GRACE, force, system.dispatcher());
        system.terminate();
    }
}
