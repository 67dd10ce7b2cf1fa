package tributary.node.internal.api;

import akka.actor.ClassicActorSystemProvider;
import akka.http.javadsl.Http;
import akka.http.javadsl.ServerBinding;
import akka.http.javadsl.model.HttpRequest;
import akka.stream.Materializer;
import akka.util.ByteString;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import tributary.config.internal.Json;

/** A node's HTTP ports, all behind one gate. */
public final class ApiServer implements AutoCloseable {
    private final ClassicActorSystemProvider system;
    private final InetAddress bind;
    private final Router main = new Router();
    private final ExecutorService handlers = Executors.newFixedThreadPool(4);

    public ApiServer(ClassicActorSystemProvider system, InetAddress bind) {
        this.system = system;
        this.bind = bind;
    }

    /** Adds endpoints to the API's own port. */
    public void serve(List<Endpoint> endpoints) {
        main.add(endpoints);
    }

    /** What a JSON route would answer that caller, or nothing if it is absent, forbidden or refuses. */
    public CompletionStage<Optional<JsonNode>> read(String path, Caller caller) {
        HttpRequest request = HttpRequest.GET(path);
        return main.at(request.getUri().pathSegments()).stream()
                .filter(match -> !match.endpoint().isChange()
                        && caller.role().includes(match.endpoint().role()))
                .findFirst()
                .map(match -> match.endpoint()
                        .run(new Call(request, bind, caller, match.segments(), ByteString.emptyByteString()), handlers)
                        .handle((result, failure) -> failure != null || result instanceof Reply
                                ? Optional.<JsonNode>empty()
                                : Optional.<JsonNode>of(Json.MAPPER.valueToTree(result))))
                .orElseGet(() -> CompletableFuture.completedFuture(Optional.empty()));
    }

    /** Opens the API's own port. */
    public Subscription open(int port) throws IOException {
        return open(port, main);
    }

    /** Opens another port, at any time, until the result is closed. */
    public Subscription listen(int port, List<Endpoint> endpoints) throws IOException {
        Router router = new Router();
        router.add(endpoints);
        return open(port, router);
    }

    private Subscription open(int port, Router router) throws IOException {
        Gate gate = (request, remote, endpoint) -> {
            if (!remote.isLoopbackAddress()) {
                throw new ApiException(403, "E_FORBIDDEN", "only callers on the device are served");
            }
            return Caller.DEVICE;
        };
        Dispatcher dispatcher = new Dispatcher(router, gate, handlers, Materializer.matFromSystem(system));
        try {
            ServerBinding binding = Http.get(system)
                    .newServerAt(bind.getHostAddress(), port)
                    .bind(dispatcher::answer)
                    .toCompletableFuture()
                    .join();
            return () -> binding.terminate(Duration.ofMillis(200))
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            throw new IOException("cannot listen on TCP " + bind.getHostAddress() + ":" + port, e);
        }
    }

    @Override
    public void close() {
        handlers.shutdown();
    }
}
