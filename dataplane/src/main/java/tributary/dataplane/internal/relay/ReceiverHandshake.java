package tributary.dataplane.internal.relay;

import java.nio.ByteBuffer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.link.Link;
import tributary.protocol.internal.link.LinkKey;
import tributary.protocol.internal.link.LinkSession;

/**
 * The receiver's half of one relay's handshake. A HELLO may be a replay, so the session that it offers replaces the one
 * in use only when a datagram proves it.
 */
final class ReceiverHandshake {
    private final LinkKey key;
    private final RandomGenerator random;
    private @Nullable LinkSession session;
    private @Nullable LinkSession offered;
    private long offeredTo;
    private long nonce;

    ReceiverHandshake(LinkKey key, RandomGenerator random) {
        this.key = key;
        this.random = random;
        this.nonce = random.nextLong();
    }

    @Nullable
    LinkSession session() {
        return session;
    }

    /** Returns the WELCOME, or null if the HELLO is forged. */
    @Nullable
    ByteBuffer onHello(ByteBuffer hello) {
        if (!key.provesGreeting(hello)) {
            return null;
        }
        if (offered == null || offeredTo != LinkKey.relayNonce(hello)) {
            offeredTo = LinkKey.relayNonce(hello);
            offered = key.receiverSession(offeredTo, nonce);
        }
        return key.greeting(Link.Type.WELCOME, offeredTo, nonce);
    }

    LinkSession.Verdict open(ByteBuffer datagram) {
        LinkSession.Verdict verdict = session == null ? LinkSession.Verdict.FORGED : session.open(datagram);
        if (verdict == LinkSession.Verdict.FORGED
                && offered != null
                && offered.open(datagram) == LinkSession.Verdict.ACCEPTED) {
            session = offered;
            offered = null;
            nonce = random.nextLong();
            return LinkSession.Verdict.ACCEPTED;
        }
        return verdict;
    }
}
