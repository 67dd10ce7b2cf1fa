package tributary.node.internal.api;

/** Who made a request. */
public interface Caller {
    Caller STRANGER = new Fixed("stranger", Access.PUBLIC);
    Caller DEVICE = new Fixed("device", Access.ADMIN);

    /** For the audit log. */
    String name();

    Access role();

    /** Runs the action once if this caller's login or key ends or its role changes; at once if that has happened. */
    Subscription whenAccessEnds(Runnable action);

    /** A caller whose access never changes. */
    record Fixed(String name, Access role) implements Caller {
        @Override
        public Subscription whenAccessEnds(Runnable action) {
            return () -> {};
        }
    }
}
