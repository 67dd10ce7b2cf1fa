package tributary.node.internal.api;

import akka.http.javadsl.model.HttpHeader;
import akka.http.javadsl.model.HttpRequest;
import akka.util.ByteString;
import java.net.InetAddress;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** A request that has been let in, with its whole body. */
public record Call(
        HttpRequest request,
        InetAddress remoteAddress,
        Caller caller,
        Map<String, String> segments,
        ByteString content) {

    /** The decoded segment that stood for {@code {name}} in the endpoint's path. It may hold any character. */
    public String path(String name) {
        return Objects.requireNonNull(segments.get(name), name);
    }

    public Optional<String> query(String name) {
        return request.getUri().query().get(name);
    }

    public Optional<String> header(String name) {
        return request.getHeader(name).map(HttpHeader::value);
    }

    /**
     * The JSON body as a record; an empty body counts as {@code {}}. A component is required unless it is an
     * {@code Optional} or {@code @Nullable}. Anything amiss, and an IllegalArgumentException from the record's
     * constructor, is answered with a 400 that names the field.
     */
    public <T> T body(Class<T> type) {
        return JsonBodies.read(content.toArray(), type);
    }

    public String text() {
        return content.utf8String();
    }

    public byte[] bytes() {
        return content.toArray();
    }
}
