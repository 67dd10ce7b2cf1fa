package tributary.actors.internal.cluster;

import akka.remote.artery.tcp.SSLEngineProvider;
import akka.util.ByteString;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.Optional;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;
import scala.Option;
import tributary.config.internal.tls.MeshTls;

/** The mesh's TLS, with every inbound frame put to a {@link MessageFilter}. Akka reads nothing from what it dials. */
final class FilteredTls implements SSLEngineProvider {
    private final MeshTls tls;
    private final int maxFrameBytes;
    private volatile @Nullable MessageFilter filter;

    FilteredTls(MeshTls tls, int maxFrameBytes) {
        this.tls = tls;
        this.maxFrameBytes = maxFrameBytes;
    }

    /** The filter needs the actor system, which needs this. Until it is set, nothing gets in. */
    void filterWith(MessageFilter filter) {
        this.filter = filter;
    }

    @Override
    public SSLEngine createServerSSLEngine(String hostname, int port) {
        FrameReader frames = new FrameReader(maxFrameBytes);
        return new FilteringEngine(tls.createServerSSLEngine(hostname, port), (bytes, session) -> {
            var sender = (X509Certificate) session.getPeerCertificates()[0];
            try {
                return frames.read(bytes, frame -> pass(frame, sender));
            } catch (IOException e) {
                throw new SSLException(e.getMessage(), e);
            }
        });
    }

    private Optional<ByteString> pass(ByteString frame, X509Certificate sender) throws IOException {
        MessageFilter current = filter;
        return current == null ? Optional.empty() : current.pass(frame, sender);
    }

    @Override
    public SSLEngine createClientSSLEngine(String hostname, int port) {
        return tls.createClientSSLEngine(hostname, port);
    }

    @Override
    public Option<Throwable> verifyServerSession(String hostname, SSLSession session) {
        return tls.verifyServerSession(hostname, session);
    }

    @Override
    public Option<Throwable> verifyClientSession(String hostname, SSLSession session) {
        return tls.verifyClientSession(hostname, session);
    }
}
