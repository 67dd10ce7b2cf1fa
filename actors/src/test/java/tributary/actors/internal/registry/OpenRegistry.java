package tributary.actors.internal.registry;

import static org.awaitility.Awaitility.await;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.typed.ActorRef;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.AskPattern;
import akka.japi.function.Function;
import akka.pattern.StatusReply;
import java.nio.file.Path;
import java.time.Duration;
import tributary.actors.internal.registry.RelayRegistry.Command;
import tributary.actors.internal.registry.RelayRegistry.Standing;
import tributary.config.internal.Database;

/** A registry in an actor system of its own, as from one start of a node to its stop. */
final class OpenRegistry implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final ActorTestKit kit = ActorTestKit.create();
    private final Database database;
    private final ActorRef<Command> registry;
    private volatile Standing standing = Standing.NONE;

    OpenRegistry(Database database, Path directory) {
        this.database = database;
        this.registry = kit.spawn(
                RelayRegistry.create(database, directory, "authority", latest -> standing = latest),
                DispatcherSelector.blocking());
    }

    Roster pair(String deviceId) {
        return ask(replyTo -> new RelayRegistry.Pair(deviceId, replyTo));
    }

    Roster revoke(String deviceId) {
        return ask(replyTo -> new RelayRegistry.Revoke(deviceId, replyTo));
    }

    Roster unrevoke(String deviceId) {
        return ask(replyTo -> new RelayRegistry.Unrevoke(deviceId, replyTo));
    }

    Roster restore() {
        return ask(RelayRegistry.Restore::new);
    }

    /** The roster once the journal has been read, by way of a change that changes nothing. */
    Roster settled() {
        return unrevoke("nobody");
    }

    Standing standing() {
        return standing;
    }

    void awaitNoProblem() {
        await().atMost(PATIENCE).until(() -> standing.problem().isEmpty());
    }

    private Roster ask(Function<ActorRef<StatusReply<Roster>>, Command> change) {
        return AskPattern.askWithStatus(registry, change, PATIENCE, kit.scheduler())
                .toCompletableFuture()
                .join();
    }

    @Override
    public void close() {
        kit.shutdownTestKit();
        database.close();
    }
}
