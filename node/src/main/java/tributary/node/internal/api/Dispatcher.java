package tributary.node.internal.api;

import akka.http.javadsl.model.AttributeKeys;
import akka.http.javadsl.model.HttpRequest;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.RemoteAddress;
import akka.stream.Materializer;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.actors.internal.mesh.Refusal;

/** Takes a request through routing, the gate and its handler. */
final class Dispatcher {
    private static final Logger log = LoggerFactory.getLogger(Dispatcher.class);
    private static final int MAX_BODY_BYTES = 64 * 1024;

    private final Router router;
    private final Gate gate;
    private final Executor handlers;
    private final Materializer materializer;

    Dispatcher(Router router, Gate gate, Executor handlers, Materializer materializer) {
        this.router = router;
        this.gate = gate;
        this.handlers = handlers;
        this.materializer = materializer;
    }

    CompletionStage<HttpResponse> answer(HttpRequest request) {
        return CompletableFuture.completedFuture(request)
                .thenCompose(this::route)
                .exceptionally(failure -> {
                    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
                    if (cause instanceof ApiException refusal) {
                        return refusal.response();
                    }
                    if (cause instanceof Refusal refusal) {
                        return new ApiException(refusal.code().status(), "E_" + refusal.code(), refusal.getMessage())
                                .response();
                    }
                    log.error("{} failed", request.getUri().getPathString(), cause);
                    return new ApiException(500, "E_INTERNAL", "the node failed; its log says why").response();
                });
    }

    private CompletionStage<HttpResponse> route(HttpRequest request) {
        List<Router.Match> matches = router.at(request.getUri().pathSegments());
        Router.Match match = matches.stream()
                .filter(each -> each.endpoint().method().equals(request.method().value()))
                .findFirst()
                .orElseThrow(() -> ApiException.notFound("there is no such route"));
        InetAddress remote = request.getAttribute(AttributeKeys.remoteAddress)
                .flatMap(RemoteAddress::getAddress)
                .orElseThrow();
        Caller caller = gate.admit(request, remote, match.endpoint());
        return request.entity().toStrict(10_000, MAX_BODY_BYTES, materializer).thenCompose(body -> {
            Call call = new Call(request.withEntity(body), remote, caller, match.segments(), body.getData());
            return match.endpoint().run(call, handlers).thenApply(value -> Reply.render(value, call));
        });
    }
}
