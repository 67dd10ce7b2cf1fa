package tributary.fec;

import java.util.ArrayDeque;
import java.util.function.LongPredicate;

/**
 * Puts one stream's fragments in order and repairs its blocks. Each data fragment leaves at most once, in the order of
 * its {@link Position}. A window serves one thread, reads no clock, and allocates only while it grows to its bounds.
 */
public final class Window {
    /** The longest fragment. */
    public static final int MAX_FRAGMENT_BYTES = 3996;

    private static final int MAX_FRAGMENTS = 4096;

    /** Takes what leaves the window. */
    public interface Output {
        /**
         * Takes the next data fragment, whose array is valid only during the call. A repaired one is as long as its
         * block's longest, padded with zeros.
         */
        void deliver(long position, byte[] fragment, int length, boolean repaired, long heldNs);

        /** Learns that {@code count} data fragments in a row were given up, the first at {@code position}. */
        void skip(long position, long count);
    }

    private final int k;
    private final int n;
    private final Output output;
    private final ReedSolomon code;
    private final Block[] ring;
    private final Backlog backlog = new Backlog(MAX_FRAGMENTS);
    private long head;
    private long newest = -1;

    /** Makes a window whose first data fragment is the one at, or next after, {@code start}. */
    public Window(int k, int n, long start, Output output) {
        this.code = new ReedSolomon(k, n);
        this.k = k;
        this.n = n;
        this.output = output;
        this.head = dataPositionFrom(start);
        // A block holds k fragments at most: once it has them, it wants no more.
        this.ring = new Block[Math.min(MAX_FRAGMENTS / k, 4 * MAX_FRAGMENTS / n)];
        ArrayDeque<byte[]> pool = new ArrayDeque<>();
        for (int slot = 0; slot < ring.length; slot++) {
            ring[slot] = new Block(k, n, pool);
        }
    }

    /** The position of the next fragment to leave. */
    public long head() {
        return head;
    }

    /** Whether fragments are waiting to leave. After a {@link #drain}, they are waiting behind a gap. */
    public boolean isHolding() {
        return !backlog.isEmpty();
    }

    /** Whether the fragment could be of use: it is not here, and its block is neither complete nor gone. */
    public boolean wants(long position) {
        long number = Position.block(position);
        int index = Position.index(position);
        if (number < Position.block(head) || number > Position.MAX_BLOCK || index >= n) {
            return false;
        }
        return !reaches(position)
                || !(block(number).isComplete() || block(number).received(index));
    }

    /** Whether the fragment can be added without pushing the oldest blocks out. */
    public boolean reaches(long position) {
        return Position.block(position) < Position.block(head) + ring.length;
    }

    /** How many more fragments the block needs; none when it is complete or gone. */
    public int shortfall(long block) {
        if (block < Position.block(head)) {
            return 0;
        }
        return reaches(Position.of(block, 0)) ? k - block(block).count() : k;
    }

    /**
     * Copies a fragment in, if it is {@linkplain #wants wanted}. The caller vouches for it: one far ahead moves the
     * window there, delivering what was held and giving up the rest.
     */
    public void add(long position, byte[] fragment, int length, long nowNs) {
        if (length < 0 || length > Math.min(fragment.length, MAX_FRAGMENT_BYTES)) {
            throw new IllegalArgumentException("a fragment cannot have " + length + " bytes");
        }
        if (!wants(position)) {
            return;
        }
        long number = Position.block(position);
        if (!reaches(position)) {
            advanceTo(Position.of(number - ring.length + 1, 0), nowNs);
        }
        Block block = block(number);
        block.add(Position.index(position), fragment, length, nowNs);
        if (position > newest || block.count() == 1) {
            block.grewAt(position > newest || backlog.isEmpty() ? nowNs : backlog.oldestArrivalNs());
            newest = Math.max(newest, position);
        }
        if (block.isComplete()) {
            backlog.add(Position.of(number, k - 1), nowNs);
        } else if (Position.index(position) < k && position >= head) {
            backlog.add(position, nowNs);
        }
    }

    /**
     * Delivers all that can leave. A gap holds back what follows it until it is repaired, {@code mayStillCome} says no
     * for its position, or {@code maxHoldNs} is over. That time runs from the arrival of the first fragment held, or
     * from the last growth of the gap's own block if that is later: parity cannot be late before it has been sent.
     */
    public void drain(long nowNs, long maxHoldNs, LongPredicate mayStillCome) {
        while (isHolding()) {
            if (!headIsReady() && nowNs - heldSinceNs() < maxHoldNs && mayStillCome.test(head)) {
                return;
            }
            step(nowNs);
        }
    }

    /** Delivers all that is held, giving up every gap. */
    public void flush(long nowNs) {
        while (isHolding()) {
            step(nowNs);
        }
    }

    private boolean headIsReady() {
        Block block = block(Position.block(head));
        return block.holds(Position.index(head)) || block.isComplete();
    }

    private long heldSinceNs() {
        Block block = block(Position.block(head));
        long sinceNs = backlog.oldestArrivalNs();
        return block.count() > 0 && block.grewNs() - sinceNs > 0 ? block.grewNs() : sinceNs;
    }

    private void advanceTo(long target, long nowNs) {
        while (head < target && head <= newest) {
            step(nowNs);
        }
        if (head < target) {
            block(Position.block(head)).clear();
            output.skip(head, (Position.block(target) - Position.block(head)) * k - Position.index(head));
            head = target;
        }
    }

    private void step(long nowNs) {
        Block block = block(Position.block(head));
        int index = Position.index(head);
        if (!block.holds(index) && block.isComplete()) {
            block.repair(code, nowNs);
        }
        if (block.holds(index)) {
            long heldNs = nowNs - block.arrivedNs(index);
            output.deliver(head, block.fragment(index), block.length(index), !block.received(index), heldNs);
        } else {
            output.skip(head, 1);
        }
        if (index == k - 1) {
            block.clear();
        }
        head = dataPositionFrom(head + 1);
        backlog.dropBefore(head);
    }

    private long dataPositionFrom(long position) {
        return Position.index(position) < k ? position : Position.of(Position.block(position) + 1, 0);
    }

    private Block block(long number) {
        return ring[(int) (number % ring.length)];
    }
}
