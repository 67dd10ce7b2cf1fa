package tributary.node.internal.video;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import tributary.config.internal.Settings;
import tributary.media.internal.video.VideoFeed;
import tributary.media.internal.whep.Viewers;
import tributary.node.internal.api.Access;
import tributary.node.internal.api.ApiException;
import tributary.node.internal.api.Call;
import tributary.node.internal.api.Endpoint;
import tributary.node.internal.api.Reply;
import tributary.node.internal.core.NodeContext;
import tributary.protocol.internal.sdp.Offer;
import tributary.protocol.internal.sdp.SdpException;

/** WHEP's settings and routes. They are served on WHEP's own port, and on the API's for the console. */
public final class WhepRoutes {
    private static final String PATH = "/ados/whep";
    private static final String SDP = "application/sdp";
    private static final int MOST_VIEWERS = 200;
    private static final int MAX_CANDIDATES = 12;

    private final Viewers viewers;
    private final InetAddress bind;
    private final boolean enabled;

    private WhepRoutes(Viewers viewers, InetAddress bind, boolean enabled) {
        this.viewers = viewers;
        this.bind = bind;
        this.enabled = enabled;
    }

    public static Viewers start(NodeContext node, VideoFeed feed) throws IOException {
        Settings settings = node.settings();
        Viewers viewers = new Viewers(
                feed,
                new Viewers.Rules(
                        node.bind(),
                        settings.integer("whep.first-udp-port", 0, 65535 - MOST_VIEWERS),
                        settings.integer("whep.max-viewers", 1, MOST_VIEWERS),
                        settings.duration("whep.viewer-timeout", Duration.ofSeconds(3), Duration.ofMinutes(2))));
        node.onClose(viewers);
        WhepRoutes routes = new WhepRoutes(viewers, node.bind(), settings.bool("whep.enabled"));
        node.serve(routes.endpoints());
        if (routes.enabled) {
            try {
                node.onClose(node.api().listen(settings.port("whep.port"), routes.endpoints()));
            } catch (IOException e) {
                throw new IOException(
                        e.getMessage() + ". If MediaMTX has this port, set whep.enabled = false or change whep.port",
                        e);
            }
        }
        return viewers;
    }

    private List<Endpoint> endpoints() {
        String session = PATH + "/{session}";
        Endpoint end = Endpoint.delete(session, Access.VIEWER, "End a WHEP session", this::end);
        return List.of(
                Endpoint.post(PATH, Access.VIEWER, "Watch the video over WebRTC (WHEP)", this::open)
                        .accepts(SDP)
                        .returns(SDP)
                        .status(201),
                new Endpoint(
                                "PATCH",
                                session,
                                Access.VIEWER,
                                "Trickle ICE candidates, which the node has no need of",
                                this::trickle,
                                end.shape())
                        .accepts("application/trickle-ice-sdpfrag")
                        .status(204),
                end);
    }

    private Reply open(Call call) throws IOException {
        if (!enabled) {
            throw ApiException.notFound("the built-in WHEP server is turned off (whep.enabled)");
        }
        if (!call.request()
                .entity()
                .getContentType()
                .toString()
                .toLowerCase(Locale.ROOT)
                .startsWith(SDP)) {
            throw new ApiException(415, "E_UNSUPPORTED_MEDIA_TYPE", "send the offer with Content-Type: " + SDP);
        }
        try {
            Viewers.Session session =
                    viewers.open(Offer.parse(call.text()), candidates(call), call.caller()::whenAccessEnds);
            return Reply.bytes(201, SDP, session.answer().getBytes(StandardCharsets.UTF_8))
                    .withHeader("Location", PATH + "/" + session.id());
        } catch (SdpException e) {
            throw ApiException.badRequest(String.valueOf(e.getMessage()));
        }
    }

    private Reply trickle(Call call) {
        if (!viewers.has(call.path("session"))) {
            throw noSession();
        }
        return Reply.noContent();
    }

    private Reply end(Call call) {
        if (!viewers.end(call.path("session"))) {
            throw noSession();
        }
        return Reply.json(200, Map.of("ended", true));
    }

    private static ApiException noSession() {
        return ApiException.notFound("there is no such session; it may have ended");
    }

    /** The node's addresses, beginning with the one by which the viewer called it. */
    private List<InetAddress> candidates(Call call) throws IOException {
        if (!bind.isAnyLocalAddress()) {
            return List.of(bind);
        }
        List<InetAddress> addresses = new ArrayList<>();
        for (NetworkInterface each : Collections.list(NetworkInterface.getNetworkInterfaces())) {
            if (each.isUp() && (!each.isLoopback() || call.remoteAddress().isLoopbackAddress())) {
                addresses.addAll(Collections.list(each.getInetAddresses()));
            }
        }
        addresses.removeIf(address -> address.isLinkLocalAddress() && !(address instanceof Inet4Address));
        if (addresses.isEmpty()) {
            throw new ApiException(503, "E_BIND_FAILED", "the node has no address that a browser can reach");
        }
        String called = call.request().getUri().getHost().address();
        return addresses.stream()
                .sorted(Comparator.comparing((InetAddress address) ->
                                !address.getHostAddress().equals(called))
                        .thenComparing(address -> !(address instanceof Inet4Address)))
                .limit(MAX_CANDIDATES)
                .toList();
    }
}
