package tributary.dataplane.internal.net;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Sends datagrams many to a system call. When the socket is full they wait here for a moment, and the oldest are shed:
 * late video is worth less than new.
 */
public final class BatchSender {
    private static final int SLOTS = 128;
    private static final int SLOT_BYTES = 4096;
    private static final long STALE_NS = TimeUnit.MILLISECONDS.toNanos(50);

    private final Socket socket;
    private final int flags;
    private final Batch batch = new Batch(SLOTS, SLOT_BYTES);
    private final long[] stuckSinceNs = new long[SLOTS];
    private long first;
    private long firstNotStuck;
    private long end;
    private final AtomicLong shed = new AtomicLong();
    private final AtomicLong failed = new AtomicLong();

    private BatchSender(Socket socket, int flags) {
        this.socket = socket;
        this.flags = flags;
    }

    /** An outbox that never makes its thread wait. */
    public static BatchSender shedding(Socket socket) {
        return new BatchSender(socket, Libc.MSG_DONTWAIT);
    }

    /** An outbox that waits for room, for input that can wait too. */
    public static BatchSender waiting(Socket socket) {
        return new BatchSender(socket, 0);
    }

    public void add(byte[] destination, byte[] buffer, int offset, int length) {
        if (length > SLOT_BYTES) {
            failed.incrementAndGet();
            return;
        }
        if (end - first == SLOTS) {
            flush();
        }
        if (end - first == SLOTS) {
            shedOldest();
        }
        batch.put(slot(end++), destination, buffer, offset, length);
    }

    /** Sends what the socket will take. */
    public void flush() {
        while (first < firstNotStuck && System.nanoTime() - stuckSinceNs[slot(first)] > STALE_NS) {
            shedOldest();
        }
        while (first < end) {
            int count = (int) Math.min(end - first, SLOTS - slot(first));
            int sent = Libc.sendmmsg(socket.fd(), batch.addressOf(slot(first)), count, flags);
            int errno = sent < 0 ? Libc.errno() : 0;
            if (errno == Libc.EAGAIN || errno == Libc.ENOBUFS) {
                markStuck();
                return;
            }
            if (sent >= 0) {
                first += sent;
            } else if (errno != Libc.EINTR) {
                first++;
                failed.incrementAndGet();
            }
        }
        // Starting over keeps the same few slots in the cache.
        first = firstNotStuck = end = 0;
    }

    /** Whether datagrams are waiting for another {@link #flush}. */
    public boolean isBackedUp() {
        return first < end;
    }

    /** How many were dropped for lack of room. Any thread may ask. */
    public long shed() {
        return shed.get();
    }

    /** How many the host refused to send. Any thread may ask. */
    public long failed() {
        return failed.get();
    }

    private void markStuck() {
        long nowNs = System.nanoTime();
        for (firstNotStuck = Math.max(first, firstNotStuck); firstNotStuck < end; firstNotStuck++) {
            stuckSinceNs[slot(firstNotStuck)] = nowNs;
        }
    }

    private void shedOldest() {
        first++;
        shed.incrementAndGet();
    }

    private static int slot(long sequence) {
        return (int) (sequence % SLOTS);
    }
}
