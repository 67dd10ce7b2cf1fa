package tributary.node.internal.api;

import java.util.Locale;

/** What a caller may do. Each role includes those before it. */
public enum Access {
    /** Anyone who can reach the node. */
    PUBLIC,
    /** Watches. */
    VIEWER,
    /** Pairs, records and picks the gateway. */
    OPERATOR,
    /** Switches the node's role, revokes, and manages users and settings. */
    ADMIN;

    public boolean includes(Access other) {
        return compareTo(other) >= 0;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
