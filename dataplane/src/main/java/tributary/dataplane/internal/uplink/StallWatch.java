package tributary.dataplane.internal.uplink;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

/**
 * Dates the payloads that are offered just after the process has stood still, as under heavy swapping. They may have
 * waited in a socket all that time, and would otherwise get a fresh deadline. The packet loop's beat shows the stall.
 */
final class StallWatch {
    static final long BEAT_NS = MILLISECONDS.toNanos(50);

    private static final long STALL_NS = 2 * BEAT_NS;

    /** Time for readers to empty their sockets. */
    private static final long BACKLOG_NS = MILLISECONDS.toNanos(100);

    private record Stall(long beganNs, long endedNs) {}

    private volatile long beatNs;
    private volatile Stall latest;

    StallWatch(long nowNs) {
        beatNs = nowNs;
        latest = new Stall(nowNs, nowNs - BACKLOG_NS);
    }

    /** For the packet loop, at least every {@link #BEAT_NS}. */
    void beat(long nowNs) {
        if (nowNs - beatNs > STALL_NS) {
            latest = new Stall(beatNs, nowNs);
        }
        beatNs = nowNs;
    }

    /** The earliest that a payload which is offered now may have reached this node. For any thread. */
    long earliestArrivalNs(long nowNs) {
        long lastBeatNs = beatNs;
        if (nowNs - lastBeatNs > STALL_NS) {
            return lastBeatNs;
        }
        Stall stall = latest;
        return nowNs - stall.endedNs < BACKLOG_NS ? stall.beganNs : nowNs;
    }
}
