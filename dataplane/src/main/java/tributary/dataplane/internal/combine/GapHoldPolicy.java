package tributary.dataplane.internal.combine;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import tributary.fec.Position;

/** Decides whether a gap is worth waiting for: only while a live source can still fill it or complete its block. */
final class GapHoldPolicy implements LongPredicate {
    /** When a stream begins, its slower sources have not shown themselves yet. */
    private static final long GRACE_NS = MILLISECONDS.toNanos(60);

    private final Sources sources;
    private long maxHoldNs;
    private @Nullable Session session;
    private long nowNs;

    GapHoldPolicy(Sources sources, long maxHoldNs) {
        this.sources = sources;
        this.maxHoldNs = maxHoldNs;
    }

    long maxHoldNs() {
        return maxHoldNs;
    }

    void setMaxHoldNs(long maxHoldNs) {
        this.maxHoldNs = maxHoldNs;
    }

    /** Lets out all that need not wait. */
    void drain(Session draining, long atNs) {
        session = draining;
        nowNs = atNs;
        draining.window.drain(atNs, maxHoldNs, this);
    }

    /** Whether every live source has moved on to a later key, and no relay offers anything more of this one. */
    boolean isExhausted(Session old, long atNs) {
        if (passedByAll(old, atNs) != SourcePosition.BEYOND) {
            return false;
        }
        for (long block = Position.block(old.window.head()); block <= old.blocks.newestOffered(); block++) {
            for (int index = 0; index < old.k; index++) {
                long position = Position.of(block, index);
                if (position >= old.window.head()
                        && old.window.wants(position)
                        && canBeFilled(old, position, SourcePosition.BEYOND)) {
                    return false;
                }
            }
        }
        return true;
    }

    @Override
    public boolean test(long gap) {
        if (session == null || (session.ordinal == 0 && nowNs - session.openedNs < GRACE_NS)) {
            return true;
        }
        return canBeFilled(session, gap, passedByAll(session, nowNs));
    }

    private boolean canBeFilled(Session of, long gap, long passed) {
        long block = Position.block(gap);
        BlockState entry = of.blocks.find(block);
        int obtainable = 0;
        for (int index = 0; index < of.n; index++) {
            long position = Position.of(block, index);
            if (of.window.wants(position) && (position > passed || (entry != null && isOffered(entry, index)))) {
                if (position == gap) {
                    return true;
                }
                obtainable++;
            }
        }
        return obtainable >= of.window.shortfall(block);
    }

    private long passedByAll(Session of, long atNs) {
        long passed = SourcePosition.BEYOND;
        for (int rank = 0; rank < sources.size(); rank++) {
            Source source = sources.get(rank);
            if (sources.isAwaited(source, maxHoldNs)) {
                passed = Math.min(passed, source.passedIn(of, atNs));
            }
        }
        return passed;
    }

    private static boolean isOffered(BlockState entry, int index) {
        return entry.offeredNs[index] != BlockState.NEVER;
    }
}
