package tributary.node.internal.api;

/** Goes on until it is closed. */
public interface Subscription extends AutoCloseable {
    @Override
    void close();
}
