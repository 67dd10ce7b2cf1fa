package tributary.protocol.internal.rtp;

/** Joins RTP timestamps into one line of time. Where they jump or their source changes, arrival times bridge it. */
final class Timeline {
    private static final long NANOS_PER_MILLI = 1_000_000;
    private static final long TICKS_PER_MILLI = Frame.TICKS_PER_SECOND / 1000;
    /** Pictures sent out of display order step back by less than this. */
    private static final long LONGEST_STEP_BACK = Frame.TICKS_PER_SECOND / 2;
    /** Fragments held for a late key come out 3 s behind their timestamps, which is no jump. */
    private static final long LARGEST_SKEW = 4L * Frame.TICKS_PER_SECOND;

    private static final long SHORTEST_BRIDGE = Frame.TICKS_PER_SECOND / 30;

    private boolean started;
    private int lastSsrc;
    private int lastTimestamp;
    private long lastArrivalNs;
    private long ticks;

    long place(int ssrc, int timestamp, long arrivalNs) {
        if (started) {
            int stated = timestamp - lastTimestamp; // in 32 bits, so that it is right across a wrap
            long observed = (arrivalNs - lastArrivalNs) / NANOS_PER_MILLI * TICKS_PER_MILLI;
            boolean continues =
                    ssrc == lastSsrc && stated > -LONGEST_STEP_BACK && Math.abs(stated - observed) < LARGEST_SKEW;
            ticks += continues ? stated : Math.max(observed, SHORTEST_BRIDGE);
        }
        started = true;
        lastSsrc = ssrc;
        lastTimestamp = timestamp;
        lastArrivalNs = arrivalNs;
        return ticks;
    }
}
