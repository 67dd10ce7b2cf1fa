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

    /** A page from HTTP may not replace a secure cookie, so that of HTTPS has a name of its own. */
    private static final String SECURE_PREFIX = "__Secure-";

    private final String cookieName;
    private final String path;

    Cookies(String cookieName, String path) {
        this.cookieName = cookieName;
        this.path = path;
    }

    /** Behind a proxy that ends TLS, a GET does not show its scheme, so both names are looked for. */
    Optional<String> read(IncomingRequest visit) {
        return find(visit, SECURE_PREFIX + cookieName).or(() -> find(visit, cookieName));
    }

    /** An empty value removes the cookie. */
    Reply set(Reply reply, String value, IncomingRequest visit) {
        // Behind a proxy that ends TLS, only the page's origin tells.
        boolean secure = visit.secure() || visit.header("Origin").orElse("").startsWith("https:");
        // A browser sends a cookie from HTTP over HTTPS too, where it would outlast a logout.
        Reply plain = reply.withHeader("Set-Cookie", header(cookieName, secure ? "" : value));
        return secure ? plain.withHeader("Set-Cookie", header(SECURE_PREFIX + cookieName, value) + "; Secure") : plain;
    }

    private String header(String name, String value) {
        return name + "=" + value + "; Path=" + path + "; Max-Age=" + (value.isEmpty() ? 0 : KEPT.toSeconds())
                + "; HttpOnly; SameSite=Strict";
    }

    private static Optional<String> find(IncomingRequest visit, String name) {
        return StreamSupport.stream(visit.request().getHeaders().spliterator(), false)
                .filter(header -> header.is("cookie"))
                .flatMap(header -> Arrays.stream(header.value().split(";", -1)))
                .map(String::strip)
                .filter(pair -> pair.startsWith(name + "="))
                .map(pair -> pair.substring(name.length() + 1))
                .findFirst();
    }
}
