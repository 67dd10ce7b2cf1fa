package tributary.node.internal.access;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.StreamSupport;
import tributary.node.internal.api.Endpoint;
import tributary.node.internal.api.IncomingRequest;
import tributary.node.internal.api.Reply;

/** The tokens as a browser holds them, out of its scripts' reach. */
enum Cookies {
    /** A cookie and not a header, since WebSockets, event sources, images and downloads can send no other. */
    ACCESS("tributary_access", "/"),
    REFRESH("tributary_refresh", Endpoint.API + "/auth");

    /** The longest that browsers keep one. The node decides when a token has expired. */
    private static final Duration KEPT = Duration.ofDays(400);

    private final String cookieName;
    private final String path;

    Cookies(String cookieName, String path) {
        this.cookieName = cookieName;
        this.path = path;
    }

    Optional<String> read(IncomingRequest visit) {
        return StreamSupport.stream(visit.request().getHeaders().spliterator(), false)
                .filter(header -> header.is("cookie"))
                .flatMap(header -> Arrays.stream(header.value().split(";", -1)))
                .map(String::strip)
                .filter(pair -> pair.startsWith(cookieName + "="))
                .map(pair -> pair.substring(cookieName.length() + 1))
                .findFirst();
    }

    /** An empty value removes the cookie. */
    Reply set(Reply reply, String value, IncomingRequest visit) {
        // Behind a proxy that ends TLS, only the page's origin tells.
        boolean secure = visit.secure() || visit.header("Origin").orElse("").startsWith("https:");
        return reply.withHeader(
                "Set-Cookie",
                cookieName + "=" + value + "; Path=" + path + "; Max-Age=" + (value.isEmpty() ? 0 : KEPT.toSeconds())
                        + "; HttpOnly; SameSite=Strict" + (secure ? "; Secure" : ""));
    }
}
