package tributary.dataplane.internal.support;

import java.time.Duration;

/** A steady beat that skips the ones it has missed. */
public final class Interval {
    private final long periodNs;
    private long dueNs;

    public Interval(Duration period, long nowNs) {
        periodNs = period.toNanos();
        dueNs = nowNs + periodNs;
    }

    /** Says yes once for each beat. */
    public boolean isDue(long nowNs) {
        if (nowNs - dueNs < 0) {
            return false;
        }
        dueNs += ((nowNs - dueNs) / periodNs + 1) * periodNs;
        return true;
    }

    public long remainingNs(long nowNs) {
        return dueNs - nowNs;
    }
}
