package tributary.node.internal.video;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import tributary.config.internal.Settings;
import tributary.dataplane.internal.support.Failures;
import tributary.dataplane.internal.support.Problem;
import tributary.dataplane.internal.support.Subscription;
import tributary.media.internal.broadcast.Audience;
import tributary.media.internal.broadcast.ViewerCounts;
import tributary.media.internal.rtsp.RtspServer;
import tributary.media.internal.video.Pictures;
import tributary.node.internal.api.Access;
import tributary.node.internal.api.ApiException;
import tributary.node.internal.api.Caller;
import tributary.node.internal.api.PlayerGate;
import tributary.node.internal.core.NodeContext;
import tributary.protocol.internal.rtsp.RtspException;
import tributary.protocol.internal.rtsp.RtspRequest;
import tributary.protocol.internal.rtsp.RtspResponse;

/** RTSP's settings and its tie to the node's access rules. A port that is taken is a problem to show, and stops nothing. */
final class RtspService {
    private final ViewerCounts counts = new ViewerCounts();
    private @Nullable RtspServer server;

    RtspService(NodeContext node, Pictures pictures, Audience audience, Duration timeout) {
        Settings settings = node.settings();
        int port = settings.port("rtsp.port");
        // Whoever turned WHEP off has left its port to MediaMTX, which does not start unless it gets RTSP's too.
        boolean enabled =
                settings.bool(settings.string("rtsp.enabled").equals("auto") ? "whep.enabled" : "rtsp.enabled");
        if (!enabled) {
            return;
        }
        PlayerGate gate = node.require(PlayerGate.class);
        RtspServer.Services services = new RtspServer.Services(
                pictures,
                audience,
                (viewer, credentials) -> admit(gate, viewer, credentials),
                timeout,
                node.clock(),
                counts);
        try {
            server = new RtspServer(new InetSocketAddress(node.bind(), port), services);
            node.onClose(server);
        } catch (IOException e) {
            Problem taken = new Problem(
                    "RTSP cannot listen on port " + port + ": " + Failures.describe(e) + ".",
                    "Stop the program that has it, such as MediaMTX or WFB-ng's RTSP service, and restart the node;"
                            + " or change rtsp.port, or set rtsp.enabled = false.");
            LoggerFactory.getLogger(RtspService.class).warn("{} {}", taken.text(), taken.remedy());
            node.problems().watch("rtsp", () -> Optional.of(taken));
        }
    }

    /** Null unless it listens. */
    @Nullable
    Integer port() {
        return server == null ? null : server.port();
    }

    int viewers() {
        return server == null ? 0 : server.viewers();
    }

    ViewerCounts counts() {
        return counts;
    }

    private static Function<Runnable, Subscription> admit(
            PlayerGate gate, InetAddress viewer, RtspRequest.Credentials credentials) throws RtspException {
        try {
            Caller caller = gate.identify(viewer, credentials.name(), credentials.secret())
                    .toCompletableFuture()
                    .join();
            caller.require(Access.VIEWER);
            return caller::whenAccessEnds;
        } catch (ApiException | CompletionException e) {
            Throwable cause = e instanceof CompletionException && e.getCause() != null ? e.getCause() : e;
            RtspResponse.Status status = switch (cause instanceof ApiException refusal ? refusal.status() : 0) {
                case 401 -> RtspResponse.Status.UNAUTHORIZED;
                case 403 -> RtspResponse.Status.FORBIDDEN;
                default -> RtspResponse.Status.UNAVAILABLE;
            };
            throw new RtspException(status, Failures.describe(cause));
        }
    }
}
