package tributary.dataplane.internal.net;

import org.jspecify.annotations.Nullable;

/** Something that a {@link PacketLoop} reads: a socket, which may come and go, or a file that plays by the clock. */
public interface Input extends AutoCloseable {
    /** The socket to wait on just now. */
    @Nullable
    Socket socket();

    /** How long until it has something without its socket's saying so. */
    default long untilDueNs(long nowNs) {
        return Long.MAX_VALUE;
    }

    /** Reads one batch without waiting, and returns its size. */
    int read(BatchReceiver batchReceiver, long nowNs);

    @Override
    void close();
}
