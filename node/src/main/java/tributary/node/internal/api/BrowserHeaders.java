package tributary.node.internal.api;

import akka.http.javadsl.model.HttpHeader;
import akka.http.javadsl.model.HttpResponse;
import akka.http.javadsl.model.headers.RawHeader;
import java.util.ArrayList;
import java.util.List;
import tributary.node.internal.api.IncomingRequest.Site;

/** What every answer tells a browser that it may and may not do with it. */
final class BrowserHeaders {
    /** An answer that sets one of these itself keeps its own. */
    private static final List<HttpHeader> DEFAULTS = List.of(
            RawHeader.create("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'; sandbox"),
            RawHeader.create("X-Content-Type-Options", "nosniff"),
            RawHeader.create("X-Frame-Options", "DENY"),
            RawHeader.create("Referrer-Policy", "no-referrer"),
            RawHeader.create("Cross-Origin-Resource-Policy", "same-origin"),
            RawHeader.create("Cache-Control", "no-store"));

    private BrowserHeaders() {}

    static HttpResponse add(HttpResponse response, IncomingRequest visit) {
        List<HttpHeader> headers = new ArrayList<>(DEFAULTS);
        headers.removeIf(header -> response.getHeader(header.name()).isPresent());
        headers.add(RawHeader.create("Vary", "Origin"));
        if (visit.site() == Site.OWN || visit.site() == Site.LISTED) {
            headers.add(RawHeader.create(
                    "Access-Control-Allow-Origin", visit.header("Origin").orElseThrow()));
            headers.add(RawHeader.create("Access-Control-Allow-Credentials", "true"));
            headers.add(RawHeader.create("Access-Control-Expose-Headers", "ETag, Location, Retry-After"));
        }
        return response.addHeaders(headers);
    }

    /** The answer to OPTIONS, which a browser asks before it lets a page call another port or host. */
    static HttpResponse preflight(String methods) {
        return HttpResponse.create()
                .withStatus(204)
                .addHeader(RawHeader.create("Allow", methods))
                .addHeader(RawHeader.create("Access-Control-Allow-Methods", methods))
                .addHeader(RawHeader.create(
                        "Access-Control-Allow-Headers",
                        "Authorization, Content-Type, Idempotency-Key, If-Match, X-ADOS-Key"))
                .addHeader(RawHeader.create("Access-Control-Max-Age", "600"));
    }
}
