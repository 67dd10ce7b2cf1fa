package tributary.dataplane.internal.combine;

import org.jspecify.annotations.Nullable;

/** How far a source has got, across changes of key. */
final class SourcePosition {
    static final long NOT_BEGUN = -1;
    static final long BEYOND = Long.MAX_VALUE;

    private @Nullable Session session;
    private long position;

    /** Its position in a session; {@link #BEYOND} once it has moved on to a later one. */
    long in(Session asked) {
        if (session == asked) {
            return position;
        }
        return session != null && session.isOpen() && session.ordinal > asked.ordinal ? BEYOND : NOT_BEGUN;
    }

    void set(Session reached, long reachedPosition) {
        session = reached;
        position = reachedPosition;
    }

    boolean isIn(Session asked) {
        return session == asked;
    }
}
