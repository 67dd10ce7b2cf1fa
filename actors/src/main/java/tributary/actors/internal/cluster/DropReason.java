package tributary.actors.internal.cluster;

/** Why a message from another node was kept from the cluster's actor system. */
public enum DropReason {
    /** Its certificate is not that of a paired relay, or on a relay that of the receiver. */
    STRANGER,
    /** Its actor system has not shaken hands, as is usual just after a restart. */
    NO_HANDSHAKE,
    /** It names an address that the sender's link does not come from, as behind NAT. */
    WRONG_ADDRESS,
    NOT_NEEDED,
    /** It names another node than its sender. */
    FORGED,
    MALFORMED,
    /** It is gossip that changes what only the receiver may change, or that is merely out of date. */
    UNFOUNDED_GOSSIP,
    OVER_RATE;

    /** Whether a node that keeps to the protocol never causes it. */
    boolean isSuspect() {
        return this == FORGED || this == MALFORMED || this == OVER_RATE;
    }
}
