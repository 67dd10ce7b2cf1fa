package tributary.node.internal.api;

import akka.http.javadsl.model.HttpRequest;
import java.net.InetAddress;

/** Decides who a request is from. */
public interface Gate {
    /** Throws an {@link ApiException} unless the caller has the endpoint's role. Must not block. */
    Caller admit(HttpRequest request, InetAddress remoteAddress, Endpoint endpoint);
}
