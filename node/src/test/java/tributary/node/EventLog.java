package tributary.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** Collects the JSON messages of an event stream. */
public final class EventLog implements AutoCloseable {
    private final List<JsonNode> messages = new CopyOnWriteArrayList<>();
    private volatile boolean ended;
    private Runnable disconnect;

    static EventLog overSse(HttpRequest request) {
        var response = ApiClient.HTTP.sendAsync(request, BodyHandlers.ofLines()).join();
        assertThat(response.statusCode()).isEqualTo(200);
        EventLog log = new EventLog();
        log.disconnect = response.body()::close;
        Thread reader = new Thread(() -> log.read(response.body()), "event-log");
        reader.setDaemon(true);
        reader.start();
        return log;
    }

    static EventLog overWebSocket(URI uri, Map<String, String> headers) {
        EventLog log = new EventLog();
        WebSocket.Builder socket = ApiClient.HTTP.newWebSocketBuilder();
        headers.forEach(socket::header);
        log.disconnect = socket.buildAsync(uri, log.new Listener()).join()::abort;
        return log;
    }

    public List<JsonNode> all() {
        return List.copyOf(messages);
    }

    /** The payloads of the events of that kind so far. */
    public List<JsonNode> payloads(String kind) {
        return messages.stream()
                .filter(event -> event.path("kind").asText().equals(kind))
                .map(event -> event.path("payload"))
                .toList();
    }

    /** Waits for the first event of that kind, and gives its payload. */
    public JsonNode await(String kind) {
        Awaitility.await(kind)
                .atMost(Duration.ofMinutes(1))
                .until(() -> !payloads(kind).isEmpty());
        return payloads(kind).get(0);
    }

    public boolean hasEnded() {
        return ended;
    }

    @Override
    public void close() {
        disconnect.run();
    }

    private void read(Stream<String> lines) {
        try {
            lines.filter(line -> line.startsWith("data:"))
                    .forEach(line -> messages.add(ApiClient.parse(line.substring("data:".length()))));
        } catch (UncheckedIOException e) {
            // A broken connection is an end like any other.
        }
        ended = true;
    }

    private final class Listener implements WebSocket.Listener {
        private final StringBuilder parts = new StringBuilder();

        @Override
        public CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
            parts.append(part);
            if (last) {
                messages.add(ApiClient.parse(parts.toString()));
                parts.setLength(0);
            }
            socket.request(1);
            return null;
        }

        @Override
        public CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
            ended = true;
            return null;
        }

        @Override
        public void onError(WebSocket socket, Throwable error) {
            ended = true;
        }
    }
}
