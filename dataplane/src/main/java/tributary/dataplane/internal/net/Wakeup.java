package tributary.dataplane.internal.net;

import java.io.IOException;

/** Lets any thread end another's wait for sockets: an eventfd. */
public final class Wakeup implements Input {
    /** Any count but zero will do, in either byte order. */
    private static final byte[] SIGNAL = {1, 0, 0, 0, 0, 0, 0, 0};

    private final Socket event;
    private final byte[] count = new byte[Long.BYTES];

    public Wakeup() throws IOException {
        int fd = Libc.eventfd(0, Libc.CLOSE_ON_EXEC | Libc.NON_BLOCKING);
        if (fd < 0) {
            throw new IOException("cannot make an eventfd: " + Libc.strerror(Libc.errno()));
        }
        event = Socket.ofDescriptor(fd);
    }

    /** Does nothing once it is closed. */
    public synchronized void signal() {
        Libc.write(event.fd(), SIGNAL, SIGNAL.length);
    }

    @Override
    public Socket socket() {
        return event;
    }

    @Override
    public int read(BatchReceiver batchReceiver, long nowNs) {
        Libc.read(event.fd(), count, count.length);
        return 0;
    }

    @Override
    public synchronized void close() {
        event.close();
    }
}
