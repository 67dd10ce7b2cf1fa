package tributary.media.internal.stream;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue of packets from the aggregator's thread to one other. The aggregator never waits, and allocates
 * only for a longer backlog than ever; what does not fit is dropped, and the reader is told of the loss.
 *
 * @param <T> what the writer knows about each packet
 */
public final class PacketQueue<T> {
    /** Receives a packet in a buffer that is used again. */
    public interface Reader<T> {
        void accept(T tag, byte[] bytes, int length, boolean afterLoss, long arrivalNs);
    }

    private static final class Slot<T> {
        byte[] bytes = new byte[0];
        int length;
        boolean afterLoss;
        long arrivalNs;
        T tag;

        Slot(T tag) {
            this.tag = tag;
        }
    }

    private static final int SIZE_STEP = 512;

    private final Slot<T>[] slots;
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong read = new AtomicLong();
    private volatile @Nullable Thread sleeper;
    private boolean dropped;
    /** The packets before this one have given their slots to later ones. */
    private long reused;

    @SuppressWarnings("unchecked")
    public PacketQueue(int packets) {
        slots = (Slot<T>[]) new Slot<?>[packets];
    }

    /** The answer is false if the queue is full. */
    public boolean offer(T tag, byte[] bytes, int offset, int length, boolean afterLoss) {
        long position = written.getPlain();
        if (position - read.getAcquire() == slots.length) {
            dropped = true;
            return false;
        }
        Slot<T> slot = reused < read.getAcquire() ? slots[(int) (reused++ % slots.length)] : new Slot<>(tag);
        slots[(int) (position % slots.length)] = slot;
        if (slot.bytes.length < length) {
            slot.bytes = new byte[(length / SIZE_STEP + 1) * SIZE_STEP];
        }
        System.arraycopy(bytes, offset, slot.bytes, 0, length);
        slot.length = length;
        slot.tag = tag;
        slot.afterLoss = afterLoss || dropped;
        slot.arrivalNs = System.nanoTime();
        dropped = false;
        written.set(position + 1);
        return true;
    }

    /** Ends the reader's wait. A reader that can afford to poll spares the writer this system call. */
    public void wake() {
        Thread thread = sleeper;
        if (thread != null) {
            LockSupport.unpark(thread);
        }
    }

    /** Waits for {@link #wake} or an interrupt, unless packets are waiting already. */
    public void await(long timeoutNs) {
        sleeper = Thread.currentThread();
        if (written.get() == read.getPlain()) {
            LockSupport.parkNanos(timeoutNs);
        }
        sleeper = null;
    }

    /** Waits until there are packets, or the thread is interrupted. */
    public void awaitPackets() {
        while (written.get() == read.getPlain() && !Thread.currentThread().isInterrupted()) {
            await(Long.MAX_VALUE);
        }
    }

    /** Reads the packets that are waiting now. */
    public void drain(Reader<T> reader) {
        long end = written.getAcquire();
        for (long position = read.getPlain(); position < end; position++) {
            Slot<T> slot = slots[(int) (position % slots.length)];
            try {
                reader.accept(slot.tag, slot.bytes, slot.length, slot.afterLoss, slot.arrivalNs);
            } finally {
                read.setRelease(position + 1);
            }
        }
    }
}
