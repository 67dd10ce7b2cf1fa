package tributary.node.internal.api;

/** Decides who a request is from. */
@FunctionalInterface
public interface Gate {
    /** A {@link Caller.Stranger} without good credentials. Throws an {@link ApiException} for too many requests. */
    Caller identify(IncomingRequest visit);
}
