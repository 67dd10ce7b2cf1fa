package tributary.actors.internal.pairing;

import java.time.Duration;
import java.util.Optional;

/**
 * How to ask for an invite.
 *
 * @param receiverHost empty to look for a receiver
 * @param receiverFingerprint when given, invites under any other key are ignored
 */
public record JoinOrder(
        Optional<String> receiverHost, int receiverPort, Optional<String> receiverFingerprint, Duration timeout) {
    /** Looks for a receiver, and waits two minutes for its approval. */
    public static final JoinOrder ANY = new JoinOrder(Optional.empty(), 5801, Optional.empty(), Duration.ofMinutes(2));
}
