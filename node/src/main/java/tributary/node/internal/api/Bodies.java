package tributary.node.internal.api;

import akka.http.javadsl.model.HttpRequest;
import akka.stream.Materializer;
import akka.stream.javadsl.Sink;
import akka.util.ByteString;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Reads request bodies, within bounds of size and time. */
final class Bodies {
    private static final int MAX_BYTES = 64 * 1024;
    private static final Duration MAX_WAIT = Duration.ofSeconds(10);

    private Bodies() {}

    /**
     * A body that is too long is read on for a while and dropped: closing on a client that is still sending would reset
     * the connection before it saw the answer.
     */
    static CompletionStage<ByteString> read(HttpRequest request, Materializer materializer) {
        if (request.entity().isKnownEmpty()) {
            return CompletableFuture.completedFuture(ByteString.emptyByteString());
        }
        boolean declaredTooLong = request.entity().getContentLengthOption().orElse(0) > MAX_BYTES;
        return request.entity()
                .getDataBytes()
                .completionTimeout(MAX_WAIT)
                .runWith(Sink.fold(ByteString.emptyByteString(), Bodies::append), materializer)
                .handle((body, failure) -> {
                    if (declaredTooLong || (failure == null && body.size() > MAX_BYTES)) {
                        throw new ApiException(413, "E_BAD_REQUEST", "the body is larger than 64 KB");
                    }
                    if (failure != null) {
                        throw ApiException.badRequest("the body did not arrive whole, or is larger than 64 KB");
                    }
                    return body;
                });
    }

    private static ByteString append(ByteString body, ByteString more) {
        return body.size() > MAX_BYTES ? body : body.concat(more);
    }
}
