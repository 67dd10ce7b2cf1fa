package tributary.dataplane.internal.combine;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tributary.protocol.wfb.Packets;

/**
 * Keeps packets that came before their announcement, or before it is known whose their key is: for three seconds, and
 * twelve megabytes at most, oldest out first. The bytes are off the heap, so that a flood of garbage gives the collector no work.
 */
final class EarlyPacketBuffer {
    static final long KEEP_NS = SECONDS.toNanos(3);

    private static final int CHUNK_BYTES = 256 * 1024;
    private static final int CHUNKS = 48;
    private static final int MAX_PACKETS = 16384;

    interface Visitor {
        void visit(Origin origin, byte[] packet, int length, long heardNs);
    }

    private final @Nullable ByteBuffer[] chunks = new ByteBuffer[CHUNKS];
    private final @Nullable Origin[] origins = new Origin[MAX_PACKETS];
    private final long[] arrivalsNs = new long[MAX_PACKETS];

    /** Offsets count on for ever; the chunks are a ring under them. */
    private final long[] offsets = new long[MAX_PACKETS];

    private final int[] lengths = new int[MAX_PACKETS];

    /** The latest packet with each signature, to keep one of its copies only. */
    private final long[] bySignature = new long[MAX_PACKETS];

    private final byte[] scratch = new byte[Packets.MAX_BYTES];
    private long first;
    private long end;
    private long nextOffset;

    void keep(Origin origin, byte[] buffer, int offset, int length, long nowNs) {
        expire(nowNs);
        int bucket = (int) Packets.signature(buffer, offset, length) & (MAX_PACKETS - 1);
        long copy = bySignature[bucket];
        if (copy >= first && copy < end && Arrays.equals(scratch, 0, load(copy), buffer, offset, offset + length)) {
            return;
        }
        if (first == end) {
            nextOffset = 0;
        } else if (nextOffset % CHUNK_BYTES + length > CHUNK_BYTES) {
            nextOffset += CHUNK_BYTES - nextOffset % CHUNK_BYTES;
        }
        while (first < end
                && (end - first == MAX_PACKETS
                        || nextOffset + length - offsets[slot(first)] > (long) CHUNKS * CHUNK_BYTES)) {
            origins[slot(first++)] = null;
        }
        chunkAt(nextOffset).put((int) (nextOffset % CHUNK_BYTES), buffer, offset, length);
        origins[slot(end)] = origin;
        arrivalsNs[slot(end)] = nowNs;
        offsets[slot(end)] = nextOffset;
        lengths[slot(end)] = length;
        bySignature[bucket] = end++;
        nextOffset += length;
    }

    /** Shows the packets in the order they came. They stay, since some may be of yet another key. */
    void replay(long nowNs, Visitor visitor) {
        expire(nowNs);
        for (long sequence = first; sequence < end; sequence++) {
            Origin origin = origins[slot(sequence)];
            if (origin != null) {
                visitor.visit(origin, scratch, load(sequence), arrivalsNs[slot(sequence)]);
            }
        }
    }

    void forget(Origin origin) {
        for (long sequence = first; sequence < end; sequence++) {
            if (origin.equals(origins[slot(sequence)])) {
                origins[slot(sequence)] = null;
                lengths[slot(sequence)] = 0;
            }
        }
    }

    private void expire(long nowNs) {
        while (first < end && nowNs - arrivalsNs[slot(first)] > KEEP_NS) {
            origins[slot(first++)] = null;
        }
    }

    private int load(long sequence) {
        long offset = offsets[slot(sequence)];
        chunkAt(offset).get((int) (offset % CHUNK_BYTES), scratch, 0, lengths[slot(sequence)]);
        return lengths[slot(sequence)];
    }

    private ByteBuffer chunkAt(long offset) {
        int index = (int) (offset / CHUNK_BYTES % CHUNKS);
        ByteBuffer chunk = chunks[index];
        if (chunk == null) {
            chunk = chunks[index] = ByteBuffer.allocateDirect(CHUNK_BYTES);
        }
        return chunk;
    }

    private static int slot(long sequence) {
        return (int) (sequence % MAX_PACKETS);
    }
}
