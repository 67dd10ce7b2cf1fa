package tributary.dataplane.internal.uplink;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Payloads that wait for airtime, from any thread to the packet loop, which takes no lock. It is bounded by the airtime
 * that they need, so what it takes can be sent before its deadline.
 */
final class PayloadQueue {
    /** A payload, and what it takes of the channel. */
    static final class Waiting {
        final byte[] bytes;
        final long airtimeNs;
        final long deadlineNs;

        Waiting(byte[] bytes, long airtimeNs, long deadlineNs) {
            this.bytes = bytes;
            this.airtimeNs = airtimeNs;
            this.deadlineNs = deadlineNs;
        }
    }

    private final Queue<Waiting> payloads = new ConcurrentLinkedQueue<>();
    private final AtomicLong backlogNs = new AtomicLong();
    private final long maxBacklogNs;

    PayloadQueue(long maxBacklogNs) {
        this.maxBacklogNs = maxBacklogNs;
    }

    boolean offer(Waiting payload) {
        if (backlogNs.getAndAdd(payload.airtimeNs) >= maxBacklogNs) {
            backlogNs.addAndGet(-payload.airtimeNs);
            return false;
        }
        return payloads.add(payload);
    }

    @Nullable
    Waiting peek() {
        return payloads.peek();
    }

    /** Removes what {@link #peek} gave. */
    void remove() {
        backlogNs.addAndGet(-payloads.remove().airtimeNs);
    }
}
