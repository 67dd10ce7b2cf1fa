package tributary.media.internal.whep;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.logging.Level;
import org.jitsi.srtp.SrtcpCryptoContext;
import org.jitsi.srtp.SrtpContextFactory;
import org.jitsi.srtp.SrtpCryptoContext;
import org.jitsi.srtp.SrtpErrorStatus;
import org.jitsi.srtp.SrtpPolicy;
import org.jitsi.srtp.crypto.Aes;
import org.jitsi.utils.ByteArrayBuffer;
import org.jitsi.utils.logging2.Logger;
import org.jitsi.utils.logging2.LoggerImpl;
import org.jspecify.annotations.Nullable;

/**
 * One side's SRTP keys for AES_CM_128_HMAC_SHA1_80, which every browser has. On a Raspberry Pi 4, which lacks the
 * instructions that make GCM fast, there is nothing to gain from another profile.
 */
final class Srtp {
    private static final int TAG_BYTES = 10;
    private static final int SSRC_AT = 8;
    private static final int KEY_BYTES = 16;
    private static final int SALT_BYTES = 14;
    private static final int AUTH_KEY_BYTES = 20;
    static final int KEYING_BYTES = 2 * (KEY_BYTES + SALT_BYTES);
    private static final int SHORTEST_CONTROL_PACKET = 8 + 4 + TAG_BYTES;

    private static final java.util.logging.Logger LIBRARY_LOG = java.util.logging.Logger.getLogger("org.jitsi");
    private static final Logger LOG = new LoggerImpl("org.jitsi.srtp");

    static {
        LIBRARY_LOG.setLevel(Level.SEVERE);
        // Unless told, the library races all its ciphers for seconds before the first picture.
        Aes.setFactoryClassName("SunJCE");
    }

    private final Map<Integer, SrtpCryptoContext> tracks = new HashMap<>();
    private final SrtpContextFactory outgoing;
    private final SrtpContextFactory incoming;
    private @Nullable SrtcpCryptoContext control;
    private int controlSsrc;

    /** Takes the keying material of a DTLS handshake in which the node was the server (RFC 5764, 4.2). */
    Srtp(byte[] keying) {
        outgoing = factory(keying, true);
        incoming = factory(keying, false);
    }

    private static SrtpContextFactory factory(byte[] keying, boolean server) {
        SrtpPolicy policy = new SrtpPolicy(
                SrtpPolicy.AESCM_ENCRYPTION,
                KEY_BYTES,
                SrtpPolicy.HMACSHA1_AUTHENTICATION,
                AUTH_KEY_BYTES,
                TAG_BYTES,
                SALT_BYTES);
        // A packet that is sent again is the same packet, so its key stream reveals nothing new.
        policy.setSendReplayEnabled(false);
        int key = server ? KEY_BYTES : 0;
        int salt = 2 * KEY_BYTES + (server ? SALT_BYTES : 0);
        return new SrtpContextFactory(
                server,
                Arrays.copyOfRange(keying, key, key + KEY_BYTES),
                Arrays.copyOfRange(keying, salt, salt + SALT_BYTES),
                policy,
                policy,
                LOG);
    }

    /** Encrypts a packet in place and moves the buffer's limit past the tag. */
    synchronized void protect(ByteBuffer packet) throws IOException {
        try {
            int ssrc = packet.getInt(SSRC_AT);
            SrtpCryptoContext track = tracks.get(ssrc);
            if (track == null) {
                track = outgoing.deriveContext(ssrc, 0);
                tracks.put(ssrc, track);
            }
            SrtpErrorStatus status = track.transformPacket(new View(packet));
            if (status != SrtpErrorStatus.OK) {
                throw new IOException("SRTP failed: " + status);
            }
        } catch (GeneralSecurityException e) {
            throw new IOException(e);
        }
    }

    /** Decrypts a viewer's RTCP in place. The answer is false if it is not authentic. */
    boolean openControl(ByteBuffer packet) {
        if (packet.limit() < SHORTEST_CONTROL_PACKET) {
            return false;
        }
        int ssrc = packet.getInt(4);
        try {
            SrtcpCryptoContext context =
                    control != null && ssrc == controlSsrc ? control : incoming.deriveControlContext(ssrc);
            if (context.reverseTransformPacket(new View(packet)) != SrtpErrorStatus.OK) {
                return false;
            }
            control = context;
            controlSsrc = ssrc;
            return true;
        } catch (GeneralSecurityException e) {
            return false;
        }
    }

    /** A heap buffer, from its start to its limit, as the library wants it. */
    private record View(ByteBuffer packet) implements ByteArrayBuffer {
        @Override
        @SuppressWarnings("ByteBufferBackingArray")
        public byte[] getBuffer() {
            return packet.array();
        }

        @Override
        public int getOffset() {
            return 0;
        }

        @Override
        public int getLength() {
            return packet.limit();
        }

        @Override
        public void setLength(int length) {
            packet.limit(length);
        }

        @Override
        public void setOffset(int offset) {
            throw new UnsupportedOperationException();
        }

        @Override
        public boolean isInvalid() {
            return false;
        }

        @Override
        public void readRegionToBuff(int offset, int length, byte[] into) {
            packet.get(offset, into, 0, length);
        }

        @Override
        public void grow(int bytes) {
            // The buffer was made with room for the tag.
        }

        @Override
        public void append(byte[] bytes, int length) {
            int end = packet.limit();
            packet.limit(end + length).put(end, bytes, 0, length);
        }

        @Override
        public void shrink(int bytes) {
            packet.limit(packet.limit() - bytes);
        }
    }
}
