package tributary.dataplane.internal.net;

/** Takes a stream's payloads, in order, on the aggregator's thread. It must not block, and must not keep the buffer. */
public interface PayloadSink {
    void accept(byte[] buffer, int offset, int length);

    /** Ends a batch: the moment to send, or to wake another thread. */
    default void flush() {}
}
