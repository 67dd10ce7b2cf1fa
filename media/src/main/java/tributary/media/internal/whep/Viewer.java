package tributary.media.internal.whep;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.bouncycastle.tls.DTLSServerProtocol;
import org.bouncycastle.tls.DTLSTransport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.media.internal.broadcast.Audience;
import tributary.media.internal.broadcast.PacketHistory;
import tributary.media.internal.broadcast.Playout;
import tributary.media.internal.broadcast.SoundPlayout;
import tributary.media.internal.broadcast.Spectator;
import tributary.media.internal.broadcast.ViewerCounts;
import tributary.media.internal.convert.Rendition;
import tributary.protocol.internal.rtp.Rtcp;
import tributary.protocol.internal.sdp.Answer;
import tributary.protocol.internal.sdp.Offer;
import tributary.protocol.internal.sound.Sound;

/** One WHEP session. Its own thread does the handshake and hears the viewer; the broadcast's thread sends the video. */
final class Viewer implements Spectator {
    private static final Logger log = LoggerFactory.getLogger(Viewer.class);
    private static final int READ_MS = 1000;

    private final ViewerSocket socket;
    private final Offer offer;
    private final Audience audience;
    private final RenditionChoice choice;
    private final Playout playout;
    private final @Nullable SoundPlayout soundPlayout;
    private Answer answer;
    private String viewerIceUser;
    private volatile @Nullable Srtp srtp;

    Viewer(
            ViewerSocket socket,
            Offer offer,
            Answer answer,
            Audience audience,
            RenditionChoice choice,
            ViewerCounts counts) {
        this.socket = socket;
        this.offer = offer;
        this.answer = answer;
        this.audience = audience;
        this.choice = choice;
        viewerIceUser = offer.iceUser();
        socket.expect(answer.iceUser() + ":" + viewerIceUser, answer.icePassword());
        playout = new Playout(audience.original(), offer.payloadTypes(), answer.ssrc(), this::send, counts);
        soundPlayout = offer.opusType()
                .map(type -> new SoundPlayout(type, answer.soundSsrc(), this::send))
                .orElse(null);
    }

    /** Runs the session until either side ends it or the viewer vanishes. */
    void run(DtlsServer dtls, Runnable whenReady) {
        try {
            DTLSTransport transport = new DTLSServerProtocol().accept(dtls, socket);
            try {
                Srtp keys = new Srtp(dtls.keying());
                socket.onControl(packet -> hear(packet, keys));
                srtp = keys;
                whenReady.run();
                byte[] unused = new byte[transport.getReceiveLimit()];
                while (!socket.interrupted() && !dtls.closedByViewer()) {
                    transport.receive(unused, 0, unused.length, READ_MS);
                }
            } finally {
                end();
                transport.close();
            }
        } catch (IOException e) {
            log.debug("A viewer is gone: {}", e.getMessage());
        } finally {
            socket.close();
        }
    }

    /** Names the ICE session, and changes with it. */
    synchronized String iceTag() {
        return "\"" + answer.iceUser() + "\"";
    }

    /** Answers with the node's new credentials; or with nothing, if the viewer's are the ones that it had. */
    synchronized Optional<String> restartIce(String newViewerUser, String user, String password) {
        if (newViewerUser.equals(viewerIceUser)) {
            return Optional.empty();
        }
        viewerIceUser = newViewerUser;
        answer = answer.withIce(user, password);
        socket.expect(user + ":" + newViewerUser, password);
        return Optional.of(answer.toRestartOf(offer));
    }

    @SuppressWarnings("ByteBufferBackingArray") // the socket allocates it
    private boolean hear(ByteBuffer packet, Srtp keys) {
        return keys.openControl(packet)
                && Rtcp.readFeedback(packet.array(), packet.limit(), this::resend, choice::pictureLost);
    }

    private void resend(int sequence) {
        try {
            playout.resend(sequence);
        } catch (IOException e) {
            log.info("Ending a viewer's session: {}", e.getMessage());
            end();
        }
    }

    /** The choice is made during the handshake already, so that the converter starts meanwhile. */
    @Override
    public boolean advance(List<Sound> sound, long nowNs) throws IOException {
        PacketHistory.Head head = audience.original().head();
        if (head != null && !choice.canServe(head.key().encoding())) {
            throw new IOException("the viewer cannot play " + head.key().encoding());
        }
        if (head != null && choice.update(head, playout.isPlaying())) {
            Rendition rendition = choice.rendition();
            playout.restart(rendition == null ? audience.original() : audience.converted(rendition));
        }
        if (srtp == null || socket.interrupted()) {
            return true;
        }
        boolean caughtUp = playout.advance(nowNs);
        if (soundPlayout != null) {
            for (Sound packet : sound) {
                soundPlayout.send(packet);
            }
        }
        return caughtUp;
    }

    @Override
    public @Nullable Rendition wantedRendition() {
        return choice.rendition();
    }

    private boolean send(ByteBuffer packet) throws IOException {
        Objects.requireNonNull(srtp).protect(packet);
        return socket.send(packet);
    }

    /** No picture is sent after this; the session's thread says goodbye and frees the rest. */
    @Override
    public void end() {
        socket.interrupt();
    }
}
