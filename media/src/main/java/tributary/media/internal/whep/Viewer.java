package tributary.media.internal.whep;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Map;
import org.bouncycastle.tls.DTLSServerProtocol;
import org.bouncycastle.tls.DTLSTransport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.protocol.internal.rtp.Rtcp;
import tributary.protocol.internal.rtp.VideoCodec;

/** One WHEP session. Its own thread does the handshake and hears the viewer; the broadcast's thread sends the video. */
final class Viewer {
    private static final Logger log = LoggerFactory.getLogger(Viewer.class);
    private static final int READ_MS = 1000;

    private final ViewerSocket socket;
    private final DtlsServer dtls;
    private final Map<VideoCodec, Integer> payloadTypes;
    private final int ssrc;
    private final ViewerCounts counts;
    private volatile @Nullable Playout playout;

    Viewer(ViewerSocket socket, DtlsServer dtls, Map<VideoCodec, Integer> payloadTypes, int ssrc, ViewerCounts counts) {
        this.socket = socket;
        this.dtls = dtls;
        this.payloadTypes = payloadTypes;
        this.ssrc = ssrc;
        this.counts = counts;
    }

    /** Runs the session until either side ends it or the viewer vanishes. */
    void run(Broadcast broadcast, Runnable started) {
        try {
            DTLSTransport transport = new DTLSServerProtocol().accept(dtls, socket);
            try {
                started.run();
                watch(broadcast, transport);
            } finally {
                broadcast.watching.remove(this);
                transport.close();
            }
        } catch (IOException | GeneralSecurityException e) {
            log.debug("A viewer is gone: {}", e.getMessage());
        } finally {
            socket.close();
        }
    }

    private void watch(Broadcast broadcast, DTLSTransport transport) throws IOException, GeneralSecurityException {
        Srtp srtp = new Srtp(dtls.keying(), ssrc);
        Playout started = new Playout(broadcast.history, payloadTypes, ssrc, srtp, socket::send, counts);
        playout = started;
        socket.onControl(packet -> hear(packet, srtp, started));
        broadcast.watching.add(this);
        byte[] unused = new byte[transport.getReceiveLimit()];
        while (!socket.interrupted() && !dtls.closedByViewer()) {
            transport.receive(unused, 0, unused.length, READ_MS);
        }
    }

    @SuppressWarnings("ByteBufferBackingArray") // the socket allocates it
    private boolean hear(ByteBuffer packet, Srtp srtp, Playout target) {
        return srtp.openControl(packet)
                && Rtcp.forEachNack(packet.array(), packet.limit(), sequence -> {
                    try {
                        target.resend(sequence);
                    } catch (IOException e) {
                        fail(e);
                    }
                });
    }

    /** Sends what is new. The answer is false if some of it must wait. */
    boolean advance() {
        Playout current = playout;
        try {
            return current == null || socket.interrupted() || current.advance();
        } catch (IOException e) {
            fail(e);
            return true;
        }
    }

    private void fail(IOException cause) {
        log.info("Ending a viewer's session: {}", cause.getMessage());
        end();
    }

    /** No picture is sent after this; the session's thread says goodbye and frees the rest. */
    void end() {
        socket.interrupt();
    }
}
