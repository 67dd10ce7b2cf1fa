package tributary.actors.internal.cluster;

import static javax.net.ssl.SSLEngineResult.Status.BUFFER_OVERFLOW;
import static javax.net.ssl.SSLEngineResult.Status.OK;

import akka.util.ByteString;
import java.nio.ByteBuffer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;

/**
 * A TLS engine whose decrypted bytes go through a filter. It is the one place where Akka lets both a message and the
 * certificate of its sender be seen.
 */
final class FilteringEngine extends SSLEngine {
    interface Filter {
        /** Takes the next bytes of the stream, and returns those to pass on. An exception ends the connection. */
        ByteString apply(ByteString decrypted, SSLSession session) throws SSLException;
    }

    private final SSLEngine engine;
    private final Filter filter;
    private ByteString backlog = ByteString.emptyByteString();

    FilteringEngine(SSLEngine engine, Filter filter) {
        this.engine = engine;
        this.filter = filter;
    }

    /**
     * The filter may release more than fits. The caller comes back only while it has input, so the last byte of the
     * record counts as unread until the backlog has gone.
     */
    @Override
    public SSLEngineResult unwrap(ByteBuffer source, ByteBuffer[] targets, int offset, int length) throws SSLException {
        ByteBuffer target = targets[offset];
        int sourceStart = source.position();
        int targetStart = target.position();
        if (backlog.isEmpty()) {
            SSLEngineResult result = engine.unwrap(source, target);
            if (result.bytesProduced() == 0) {
                return result;
            }
            ByteBuffer decrypted = target.slice(targetStart, result.bytesProduced());
            backlog = filter.apply(ByteString.fromByteBuffer(decrypted), engine.getSession());
            target.position(targetStart);
            source.position(source.position() - 1);
        }
        backlog = backlog.drop(backlog.copyToBuffer(target));
        if (backlog.isEmpty()) {
            source.get();
        }
        return new SSLEngineResult(
                backlog.isEmpty() ? OK : BUFFER_OVERFLOW,
                engine.getHandshakeStatus(),
                source.position() - sourceStart,
                target.position() - targetStart);
    }

    @Override
    public SSLEngineResult wrap(ByteBuffer[] sources, int offset, int length, ByteBuffer target) throws SSLException {
        return engine.wrap(sources, offset, length, target);
    }

    @Override
    public Runnable getDelegatedTask() {
        return engine.getDelegatedTask();
    }

    @Override
    public void closeInbound() throws SSLException {
        engine.closeInbound();
    }

    @Override
    public boolean isInboundDone() {
        return engine.isInboundDone();
    }

    @Override
    public void closeOutbound() {
        engine.closeOutbound();
    }

    @Override
    public boolean isOutboundDone() {
        return engine.isOutboundDone();
    }

    @Override
    public String[] getSupportedCipherSuites() {
        return engine.getSupportedCipherSuites();
    }

    @Override
    public String[] getEnabledCipherSuites() {
        return engine.getEnabledCipherSuites();
    }

    @Override
    public void setEnabledCipherSuites(String[] suites) {
        engine.setEnabledCipherSuites(suites);
    }

    @Override
    public String[] getSupportedProtocols() {
        return engine.getSupportedProtocols();
    }

    @Override
    public String[] getEnabledProtocols() {
        return engine.getEnabledProtocols();
    }

    @Override
    public void setEnabledProtocols(String[] protocols) {
        engine.setEnabledProtocols(protocols);
    }

    @Override
    public SSLSession getSession() {
        return engine.getSession();
    }

    @Override
    public void beginHandshake() throws SSLException {
        engine.beginHandshake();
    }

    @Override
    public SSLEngineResult.HandshakeStatus getHandshakeStatus() {
        return engine.getHandshakeStatus();
    }

    @Override
    public void setUseClientMode(boolean client) {
        engine.setUseClientMode(client);
    }

    @Override
    public boolean getUseClientMode() {
        return engine.getUseClientMode();
    }

    @Override
    public void setNeedClientAuth(boolean need) {
        engine.setNeedClientAuth(need);
    }

    @Override
    public boolean getNeedClientAuth() {
        return engine.getNeedClientAuth();
    }

    @Override
    public void setWantClientAuth(boolean want) {
        engine.setWantClientAuth(want);
    }

    @Override
    public boolean getWantClientAuth() {
        return engine.getWantClientAuth();
    }

    @Override
    public void setEnableSessionCreation(boolean enable) {
        engine.setEnableSessionCreation(enable);
    }

    @Override
    public boolean getEnableSessionCreation() {
        return engine.getEnableSessionCreation();
    }
}
