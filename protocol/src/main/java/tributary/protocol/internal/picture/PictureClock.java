package tributary.protocol.internal.picture;

import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.rtp.Frame;

/**
 * Gives each picture its time, on one line. It follows the sender's timestamps while they are sane, and arrival times
 * where they stand still, jump, or run at another pace. It never waits for a later picture.
 */
final class PictureClock {
    /** In place of a timestamp, where the sender gave none. */
    static final long NONE = -1;

    private static final long SECOND = Frame.TICKS_PER_SECOND;
    private static final long SHORTEST_STEP = SECOND / 500;
    private static final long SHORTEST_INTERVAL = SECOND / 240;
    private static final long LONGEST_INTERVAL = SECOND / 12;
    /** Pictures sent out of display order step back by less than this. */
    private static final long LONGEST_STEP_BACK = SECOND / 2;
    /** Fragments held for a late key come out 3 s behind their timestamps, which is no jump. */
    private static final long LARGEST_SKEW = 4 * SECOND;
    /** Over seconds that each err the same way. A stall errs one way, and the burst after it the other. */
    private static final long LARGEST_DRIFT = SECOND * 6 / 10;

    private static final int GOOD_SECONDS_TO_TRUST = 3;
    /** A wrong clock makes a plausible step now and then. */
    private static final int GOOD_STEPS_TO_TRUST = 4;

    private boolean started;
    private long lastTimestamp = NONE;
    private long lastArrival;
    private long ticks;
    private long latest;
    private long latestBefore;
    private long interval = SECOND / 30;
    /** From an arrival to its place on the line. */
    private long offset;

    private boolean followsSender = true;
    private int goodStepsNeeded;
    private int goodSecondsNeeded;
    private long windowStart;
    private long windowStated;
    private int windowPictures;
    private long drift;
    private long offsetBeforeDrift;

    long place(long timestamp, long arrivalNs, boolean afterLoss, DisplayOrder order) {
        long arrival = Frame.ticksOf(arrivalNs);
        long observed = arrival - lastArrival;
        int stated = (int) (timestamp - lastTimestamp); // in 32 bits, so that it is right across a wrap
        boolean plausible = timestamp != NONE && lastTimestamp != NONE && isPlausible(stated, observed, afterLoss);
        if (started) {
            interval += (Math.max(SHORTEST_INTERVAL, Math.min(observed, 2 * interval)) - interval) / 16;
            offset = followsSender ? latest - lastArrival : offset;
            boolean measurable = plausible && !afterLoss;
            if (measurable) {
                comparePace(stated, arrival);
            }
            boolean refuted = !plausible && timestamp != NONE && lastTimestamp != NONE;
            goodStepsNeeded = refuted ? GOOD_STEPS_TO_TRUST : Math.max(0, goodStepsNeeded - 1);
            followsSender = plausible && goodStepsNeeded == 0 && goodSecondsNeeded == 0;
            ticks = followsSender ? ticks + stated : byArrival(arrival, order);
            if (!measurable || windowPictures == 0) {
                beginWindow(arrival);
            }
        } else {
            beginWindow(arrival);
        }
        if (ticks > latest) {
            latestBefore = latest;
            latest = ticks;
        }
        started = true;
        lastTimestamp = timestamp;
        lastArrival = arrival;
        return ticks;
    }

    /** The next timestamp is of another clock. */
    void newSource() {
        lastTimestamp = NONE;
        goodStepsNeeded = 0;
        goodSecondsNeeded = 0;
        drift = 0;
    }

    boolean followsSender() {
        return followsSender;
    }

    /** The time on the line at which something arrives, or null before the first picture. */
    @Nullable
    Long at(long arrivalNs) {
        return started ? latest + Frame.ticksOf(arrivalNs) - lastArrival : null;
    }

    private static boolean isPlausible(int stated, long observed, boolean afterLoss) {
        // Pictures that come in a burst, or after lost ones, may be any way apart.
        boolean leaps = !afterLoss && observed >= SHORTEST_INTERVAL && stated - observed > SECOND / 3;
        return Math.abs(stated) >= SHORTEST_STEP
                && stated > -LONGEST_STEP_BACK
                && Math.abs(stated - observed) < LARGEST_SKEW
                && !leaps;
    }

    private long byArrival(long arrival, DisplayOrder order) {
        int lead = order.lead();
        if (lead == 0) {
            return latestBefore + (long) ((latest - latestBefore) * order.between());
        }
        // Pictures that arrive together are spread out, and the time that this takes is made up later.
        return Math.max(latest + lead * interval / 2, arrival + offset + (lead - 1) * interval);
    }

    private void comparePace(int stated, long arrival) {
        windowStated += stated;
        windowPictures++;
        long span = arrival - windowStart;
        boolean racing = windowPictures >= 3
                && span >= windowPictures * SHORTEST_INTERVAL
                && windowStated > Math.max(4 * span, windowPictures * LONGEST_INTERVAL);
        if (span < SECOND && !racing) {
            return;
        }
        long error = windowStated - span;
        boolean errs = Math.abs(error) > span / 8;
        boolean again = errs && Long.signum(error) == Long.signum(drift);
        drift = again ? drift + error : errs ? error : 0;
        if (racing || (again && Math.abs(drift) > LARGEST_DRIFT)) {
            offset = followsSender ? offsetBeforeDrift : offset;
            goodSecondsNeeded = GOOD_SECONDS_TO_TRUST;
        } else if (goodSecondsNeeded > 0) {
            goodSecondsNeeded = errs ? GOOD_SECONDS_TO_TRUST : goodSecondsNeeded - 1;
        }
        windowPictures = 0;
    }

    private void beginWindow(long arrival) {
        windowStart = arrival;
        windowStated = 0;
        windowPictures = 0;
        if (drift == 0) {
            offsetBeforeDrift = Math.max(latest, ticks) - arrival;
        }
    }
}
