package tributary.dataplane.internal.relay;

/** How much of what it hears a relay sends over the mesh. */
public enum Forwarding {
    /** What the receiver lacks, and little more. */
    AUTO,
    /** Everything, for the least delay. */
    ALL
}
