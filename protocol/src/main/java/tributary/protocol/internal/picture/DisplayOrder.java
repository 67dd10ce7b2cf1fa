package tributary.protocol.internal.picture;

import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.nal.SequenceSet;
import tributary.protocol.internal.nal.SliceHeader;

/** Follows the picture order count, to tell a stream with B-frames and where each of its pictures is shown. */
final class DisplayOrder {
    private static final int PICTURES_TO_FORGET = 300;
    private static final int LONGEST_LEAD = 8;
    private static final int USUAL_DEPTH = 2;

    private boolean started;
    private boolean jumped;
    private int lastBits;
    private long order;
    private long latest;
    private long latestBefore;
    private int step;
    private int sinceReordered = PICTURES_TO_FORGET;
    private int statedDepth;

    /** Takes the first slice that came of a picture. */
    void add(@Nullable SliceHeader header, @Nullable SequenceSet set) {
        sinceReordered = Math.min(sinceReordered + 1, PICTURES_TO_FORGET);
        statedDepth = set == null ? 0 : set.reorderDepth();
        if (header == null || set == null || header.order() == SliceHeader.UNKNOWN) {
            started = false;
            jumped = false;
            advanceTo(latest + Math.max(step, 1));
            return;
        }
        int shift = Integer.SIZE - set.orderBits();
        int change = (header.order() - lastBits) << shift >> shift;
        lastBits = header.order();
        jumped = started ? change <= 0 || change > 2 * LONGEST_LEAD : header.order() == 1;
        if (!started || header.restartsOrder() || statedDepth == 0) {
            started = true;
            advanceTo(latest + Math.max(step, 1));
            return;
        }
        step = gcd(step, Math.abs(change));
        order += change;
        if (order < latest && order > latestBefore - (long) LONGEST_LEAD * step && header.bidirectional()) {
            sinceReordered = 0;
        } else {
            advanceTo(order > latest ? order : latest + Math.max(step, 1));
        }
    }

    /** Whether the count does not run on from the last picture's, as when a key frame between them was lost. */
    boolean hasJumped() {
        return jumped;
    }

    boolean isReordered() {
        return sinceReordered < PICTURES_TO_FORGET;
    }

    int depth() {
        return statedDepth < 0 && isReordered() ? USUAL_DEPTH : Math.max(statedDepth, 0);
    }

    /** How many places the picture is shown after all that came before it; 0 if it is shown before one of them. */
    int lead() {
        if (order < latest) {
            return 0;
        }
        return isReordered()
                ? (int) Math.max(1, Math.min((latest - latestBefore) / Math.max(step, 1), LONGEST_LEAD))
                : 1;
    }

    /** For a picture without a lead: its place between the last two that had one, from 0 to 1. */
    double between() {
        // One that leads a key frame lies before both in the count, which the key frame restarted.
        return order > latestBefore
                ? (double) (order - latestBefore) / (latest - latestBefore)
                : 1.0 / (1 + latest - order);
    }

    private void advanceTo(long place) {
        latestBefore = latest;
        latest = place;
        order = place;
    }

    private static int gcd(int a, int b) {
        return b == 0 ? a : gcd(b, a % b);
    }
}
