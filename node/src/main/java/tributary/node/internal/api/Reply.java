package tributary.node.internal.api;

import akka.http.javadsl.model.AttributeKeys;
import akka.http.javadsl.model.ContentType;
import akka.http.javadsl.model.ContentTypes;
import akka.http.javadsl.model.HttpEntities;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import akka.http.javadsl.model.ws.Message;
import akka.http.javadsl.model.ws.TextMessage;
import akka.stream.javadsl.Flow;
import akka.stream.javadsl.Source;
import akka.util.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Function;
import tributary.config.internal.Json;

/** An answer other than plain JSON with status 200. Streams end when their caller's access does. */
public final class Reply {
    // Only writing shows that a reader has gone.
    private static final Duration HEARTBEAT = Duration.ofSeconds(5);

    private final Function<Call, HttpResponse> response;

    private Reply(Function<Call, HttpResponse> response) {
        this.response = response;
    }

    public static Reply of(HttpResponse response) {
        return new Reply(call -> response);
    }

    public static Reply json(int status, Object value) {
        return of(
                HttpResponse.create().withStatus(status).withEntity(ContentTypes.APPLICATION_JSON, Json.bytes(value)));
    }

    public static Reply bytes(int status, String contentType, byte[] content) {
        return of(HttpResponse.create().withStatus(status).withEntity(ContentTypes.parse(contentType), content));
    }

    public static Reply noContent() {
        return of(HttpResponse.create().withStatus(204));
    }

    /** The file as long as it is now, though it may still grow. */
    public static Reply file(String contentType, Path file) throws IOException {
        return ranged(contentType, Files.size(file), (start, length) -> FileReplies.read(file, start, length));
    }

    /** Content of which any part can be read. */
    public interface Ranges {
        Source<ByteString, ?> read(long start, long length);
    }

    /** All of the content, or the range that the caller asks for. */
    public static Reply ranged(String contentType, long size, Ranges content) {
        ContentType type = ContentTypes.parse(contentType);
        return new Reply(call -> FileReplies.answer(call, type, size, content));
    }

    /** Server-sent events: each element is one {@code data:} line of JSON. The source must bound what it buffers. */
    public static Reply events(Source<?, ?> elements) {
        Source<ByteString, ?> lines = elements.map(element -> "data: " + Json.text(element) + "\n\n")
                .prepend(Source.single(": connected\n\n"))
                .keepAlive(HEARTBEAT, () -> ":\n\n")
                .map(ByteString::fromString);
        ContentType type = ContentTypes.parse("text/event-stream");
        return new Reply(call -> HttpResponse.create().withEntity(HttpEntities.createChunked(type, call.guard(lines))));
    }

    /** A WebSocket that sends each element as a JSON text message, and ignores what it is sent. */
    public static Reply webSocket(Source<?, ?> elements) {
        Source<Message, ?> messages = elements.map(element -> TextMessage.create(Json.text(element)));
        return new Reply(call -> call.request()
                .getAttribute(AttributeKeys.webSocketUpgrade)
                .orElseThrow(() -> ApiException.badRequest("this route is a WebSocket"))
                .handleMessagesWith(
                        Flow.fromSinkAndSourceCoupled(OpenStreams.discardMessages(), call.guard(messages))));
    }

    public Reply withHeader(String name, String value) {
        return new Reply(call -> response.apply(call).addHeader(RawHeader.create(name, value)));
    }

    /** What a handler's result is sent as. */
    static HttpResponse render(Object result, Call call) {
        return (result instanceof Reply reply ? reply : json(200, result)).response.apply(call);
    }
}
