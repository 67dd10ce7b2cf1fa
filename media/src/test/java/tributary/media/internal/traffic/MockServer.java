package tributary.media.internal.traffic;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A web server on loopback that gives the answers it is told to, and keeps what it was asked. */
final class MockServer implements AutoCloseable {
    record Answer(int status, String body, Map<String, String> headers) {}

    final List<String> requests = new CopyOnWriteArrayList<>();

    private final Map<String, Answer> answers = new ConcurrentHashMap<>();
    private final HttpServer server;

    MockServer() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                String credentials =
                        Objects.toString(exchange.getRequestHeaders().getFirst("Authorization"), "");
                String form = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
                requests.add((exchange.getRequestURI() + " " + credentials + form).strip());
                Answer answer = answers.get(exchange.getRequestURI().getPath());
                answer.headers().forEach(exchange.getResponseHeaders()::add);
                exchange.sendResponseHeaders(answer.status(), 0);
                exchange.getResponseBody().write(answer.body().getBytes(UTF_8));
            }
        });
        server.start();
    }

    URI url(String path) {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + path);
    }

    void answer(String path, int status, String body, Map<String, String> headers) {
        answers.put(path, new Answer(status, body, headers));
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
