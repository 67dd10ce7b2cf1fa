package tributary.actors.internal.mesh;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Scheduler;
import akka.actor.typed.javadsl.AskPattern;
import akka.pattern.StatusReply;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import tributary.dataplane.internal.support.Refusal;

/** Asks whose every foreseen failure is a {@link Refusal}. */
public final class Asks {
    /** Bringing a radio's mesh up takes many seconds on a slow device. */
    private static final Duration TIMEOUT = Duration.ofSeconds(90);

    private Asks() {}

    public static <C, T> CompletionStage<T> ask(
            ActorRef<C> actor, Function<ActorRef<StatusReply<T>>, C> command, Scheduler scheduler) {
        return ask(actor, command, TIMEOUT, scheduler);
    }

    public static <C, T> CompletionStage<T> ask(
            ActorRef<C> actor, Function<ActorRef<StatusReply<T>>, C> command, Duration timeout, Scheduler scheduler) {
        return AskPattern.<C, T>askWithStatus(actor, command::apply, timeout, scheduler)
                .exceptionallyCompose(failure -> CompletableFuture.failedStage(
                        unwrap(failure) instanceof TimeoutException
                                ? new Refusal(
                                        Refusal.Code.BUSY, "no answer in time; the role may have changed meanwhile")
                                : failure));
    }

    public static Throwable unwrap(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
    }
}
