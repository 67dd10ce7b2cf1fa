package tributary.dataplane.internal.combine;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tributary.fec.Position;

/** The entries of one session's recent blocks. Only an authentic fragment moves its frontier. */
final class BlockTable {
    private static final int FRAGMENTS = 8192;
    private static final int MAX_BLOCKS = 1024;

    private final int n;
    private final @Nullable BlockState[] ring;

    /** How many blocks past the frontier a relay's word is taken for. */
    private final int lookAhead;

    private final Consumer<BlockState> onClosed;
    private final long firstBlock;
    private long frontier;
    private long newestOffered = -1;
    private long nextToClose;

    /** Makes a table that hands each block to {@code onClosed}, once, when no more news of it is expected. */
    BlockTable(int n, long firstBlock, Consumer<BlockState> onClosed) {
        this.n = n;
        this.ring = new BlockState[Math.min(MAX_BLOCKS, FRAGMENTS / n)];
        this.lookAhead = ring.length / 4;
        this.onClosed = onClosed;
        this.firstBlock = firstBlock;
        this.frontier = Position.of(firstBlock, 0) - 1;
        this.nextToClose = firstBlock;
    }

    /** The highest authentic position. */
    long frontier() {
        return frontier;
    }

    /** The highest block of which a relay has offered anything. */
    long newestOffered() {
        return newestOffered;
    }

    @Nullable
    BlockState find(long block) {
        BlockState entry = block < 0 ? null : ring[(int) (block % ring.length)];
        return entry != null && entry.block == block ? entry : null;
    }

    /** Moves the frontier to an authentic position, noting the time on every fragment that it passes. */
    void reach(long position, long nowNs) {
        long last = Position.block(position);
        closeBefore(oldestKept(last));
        for (long block = Math.max(Position.block(frontier), oldestKept(last)); block <= last; block++) {
            BlockState entry = open(block, nowNs);
            entry.touchedNs = nowNs;
            int end = block == last ? Position.index(position) + 1 : n;
            for (int index = end - 1; index >= 0 && entry.reachedNs[index] == BlockState.NEVER; index--) {
                entry.reachedNs[index] = nowNs;
            }
        }
        frontier = position;
    }

    /** The entry of a block that a relay offers; null when the block is too far from the frontier to be believed. */
    @Nullable
    BlockState offered(long block, long nowNs) {
        if (block < oldestKept(Position.block(frontier)) || block > Position.block(frontier) + lookAhead) {
            return null;
        }
        newestOffered = Math.max(newestOffered, block);
        return open(block, nowNs);
    }

    /** Closes the blocks that the frontier left before {@code passedNs}, and its own if idle since {@code idleNs}. */
    void closeSettled(long passedNs, long idleNs) {
        for (long last = Position.block(frontier); nextToClose <= last; ) {
            BlockState entry = find(nextToClose);
            if (entry != null && entry.touchedNs - (nextToClose < last ? passedNs : idleNs) > 0) {
                return;
            }
            closeBefore(nextToClose + 1);
        }
    }

    void closeAll() {
        closeBefore(Position.block(frontier) + 1);
    }

    private void closeBefore(long end) {
        for (long block = nextToClose; block < end && block <= Position.block(frontier); block++) {
            BlockState entry = find(block);
            if (entry != null) {
                onClosed.accept(entry);
            }
        }
        nextToClose = Math.max(nextToClose, end);
    }

    private long oldestKept(long frontierBlock) {
        return Math.max(firstBlock, frontierBlock + lookAhead + 1 - ring.length);
    }

    private BlockState open(long block, long nowNs) {
        int slot = (int) (block % ring.length);
        BlockState entry = ring[slot];
        if (entry == null) {
            entry = ring[slot] = new BlockState(n);
        }
        if (entry.block != block) {
            entry.reset(block, nowNs);
        }
        return entry;
    }
}
