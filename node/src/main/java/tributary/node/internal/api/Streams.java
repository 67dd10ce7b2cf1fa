package tributary.node.internal.api;

import akka.NotUsed;
import akka.http.javadsl.model.ws.Message;
import akka.stream.KillSwitches;
import akka.stream.javadsl.Flow;
import akka.stream.javadsl.Keep;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.Source;

/** Stages that the long-lived answers share. */
final class Streams {
    private Streams() {}

    static <T> Source<T, ?> whileAllowed(Caller caller, Source<T, ?> source) {
        return source.viaMat(KillSwitches.<T>single(), Keep.right()).watchTermination((stop, done) -> {
            Subscription watch = caller.whenAccessEnds(stop::shutdown);
            return done.whenComplete((result, failure) -> watch.close());
        });
    }

    /** A message that comes in parts stalls its connection until the parts are read. */
    static Sink<Message, NotUsed> discardMessages() {
        return Flow.of(Message.class).flatMapConcat(Streams::parts).to(Sink.ignore());
    }

    private static Source<Object, NotUsed> parts(Message message) {
        Source<?, ?> parts = message.isText()
                ? message.asTextMessage().getStreamedText()
                : message.asBinaryMessage().getStreamedData();
        return parts.<Object>map(part -> part).mapMaterializedValue(value -> NotUsed.notUsed());
    }
}
