package tributary.node.internal.api;

import akka.http.javadsl.model.HttpHeader;
import akka.http.javadsl.model.HttpRequest;
import java.net.InetAddress;
import java.util.Optional;

/**
 * A request and where it came from, before anyone has been identified.
 *
 * @param secure it came over HTTPS
 * @param fromDevice a program on this device made it for itself: not a proxy, and not another site's page
 */
public record IncomingRequest(HttpRequest request, InetAddress address, boolean secure, Site site, boolean fromDevice) {
    /** Whose page made the request, by its {@code Origin} header. */
    public enum Site {
        NONE,
        OWN,
        LISTED,
        FOREIGN
    }

    public Optional<String> header(String name) {
        return request.getHeader(name).map(HttpHeader::value);
    }
}
