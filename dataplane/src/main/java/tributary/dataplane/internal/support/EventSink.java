package tributary.dataplane.internal.support;

/** Where a node's parts announce what has happened. */
@FunctionalInterface
public interface EventSink {
    /** Never blocks. The payload is an immutable record or map, which listeners get as JSON. */
    void publish(String kind, Object payload);
}
