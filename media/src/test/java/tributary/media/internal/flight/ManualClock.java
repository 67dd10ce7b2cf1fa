package tributary.media.internal.flight;

import java.util.concurrent.atomic.AtomicLong;
import tributary.dataplane.internal.support.NodeClock;

/** A clock that moves only when it is told to. */
public final class ManualClock implements NodeClock {
    public static final long WALL_AT_START_MS = 1_800_000_000_000L;

    private static final long MONOTONIC_AT_START_MS = -5_000_000;

    private final AtomicLong elapsedMs = new AtomicLong();
    private final AtomicLong wallJumpMs = new AtomicLong();

    public void advance(long ms) {
        elapsedMs.addAndGet(ms);
    }

    public void jumpWall(long ms) {
        wallJumpMs.addAndGet(ms);
    }

    @Override
    public long monotonicMs() {
        return MONOTONIC_AT_START_MS + elapsedMs.get();
    }

    @Override
    public long wallMs() {
        return WALL_AT_START_MS + elapsedMs.get() + wallJumpMs.get();
    }
}
