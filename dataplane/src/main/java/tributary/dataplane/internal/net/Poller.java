package tributary.dataplane.internal.net;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Waits until one of a fixed number of sockets has something to read, or an error. */
final class Poller {
    private static final int ENTRY_BYTES = 8;
    private static final int TIMEOUT_BYTES = 16;
    private static final short READABLE = 1;

    private final int count;
    private final ByteBuffer memory;
    private final long address;

    Poller(int count) {
        this.count = count;
        memory = Libc.allocate(TIMEOUT_BYTES + count * ENTRY_BYTES);
        address = Libc.addressOf(memory);
    }

    /** Sets what a slot waits for; null is nothing. */
    void watch(int slot, @Nullable Socket socket) {
        int at = TIMEOUT_BYTES + slot * ENTRY_BYTES;
        memory.putInt(at, socket == null ? -1 : socket.fd())
                .putShort(at + 4, READABLE)
                .putShort(at + 6, (short) 0);
    }

    void await(long timeoutNs) {
        setTimeout(timeoutNs);
        Libc.ppoll(address + TIMEOUT_BYTES, count, address, 0);
    }

    /** Waits, whatever arrives. */
    void sleep(long durationNs) {
        setTimeout(durationNs);
        Libc.ppoll(0, 0, address, 0);
    }

    boolean isReady(int slot) {
        return memory.getShort(TIMEOUT_BYTES + slot * ENTRY_BYTES + 6) != 0;
    }

    private void setTimeout(long timeoutNs) {
        long ns = Math.max(0, timeoutNs);
        memory.putLong(0, ns / 1_000_000_000L).putLong(8, ns % 1_000_000_000L);
    }
}
