package tributary.dataplane.internal.support;

/** Goes on until it is closed. */
public interface Subscription extends AutoCloseable {
    @Override
    void close();
}
