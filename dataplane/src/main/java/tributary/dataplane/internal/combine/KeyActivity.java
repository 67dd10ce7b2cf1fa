package tributary.dataplane.internal.combine;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.BitSet;
import tributary.fec.Position;

/** When one key's authentic fragments were on the air, and how they lay beside those of other keys. */
final class KeyActivity {
    /** The most that one pause counts for, so that a straggler is not taken for a stream. */
    private static final long MAX_STEP_NS = MILLISECONDS.toNanos(100);

    private static final long STOPPED_NS = MILLISECONDS.toNanos(500);
    private static final int STOPPED_BLOCKS = 3;

    /** Packets that waited in a socket are heard at once, so a shorter time tells nothing of a pace. */
    private static final long SHORTEST_PACE_NS = SECONDS.toNanos(1);

    /** More than any WiFi adapter sends in a second. */
    private static final long MAX_FRAGMENTS_PER_SECOND = 20_000;

    /** Keys that were first heard later have higher ordinals; -1 until it is heard. */
    long ordinal = -1;

    long firstNs;
    long advancedNs;
    long frontier = -1;

    /** For how long it has been advancing. */
    long airNs;

    /** For how long the followed drone went on under another key, after this one began. */
    long overlapNs;

    /** Whether one source, which keeps order, went on bringing the followed drone's other key after this one. */
    boolean isInterleaved;

    /** The ordinal of the newest key that a source had brought before it went on with this one. */
    long wentOnAfter = -1;

    private final int k;
    private final int n;
    private final BitSet sourceSlots = new BitSet();
    private long firstPosition;

    KeyActivity(int k, int n) {
        this.k = k;
        this.n = n;
    }

    void begin(long ordinal, long position, long heardNs) {
        this.ordinal = ordinal;
        firstPosition = frontier = position;
        firstNs = advancedNs = heardNs;
    }

    /** Moves the frontier, and returns the time on the air that this adds. */
    long advance(long position, long heardNs) {
        long stepNs = Math.max(0, Math.min(heardNs - advancedNs, MAX_STEP_NS));
        frontier = position;
        advancedNs = heardNs;
        airNs += stepNs;
        return stepNs;
    }

    void onHeardBy(Source source) {
        sourceSlots.set(source.slot);
    }

    boolean wasHeardBy(Source source) {
        return sourceSlots.get(source.slot);
    }

    boolean sharesSourceWith(KeyActivity other) {
        return sourceSlots.intersects(other.sourceSlots);
    }

    /** A transmitter sends its open block's parity before it changes the FEC. */
    boolean endsWithWholeBlock() {
        return Position.index(frontier) >= Math.min(k, n - 1);
    }

    /** Whether it has been silent for longer than a stream of its pace pauses. */
    boolean hasStopped(long nowNs) {
        double blockNs = (double) airNs * n / Math.max(1, fragmentsBetween(firstPosition, frontier));
        return nowNs - advancedNs > Math.max(STOPPED_NS, (long) (STOPPED_BLOCKS * blockNs));
    }

    /** The least time that it must have been sending before it was first heard, since blocks count from 0. */
    long leastAgeNs() {
        return (long) (fragmentsBetween(0, firstPosition) * SECONDS.toNanos(1) / MAX_FRAGMENTS_PER_SECOND);
    }

    /** Its pace since it was at {@code position}, as a share of its pace until then. */
    double paceSince(long position, long atNs) {
        double before = fragmentsBetween(firstPosition, position) / Math.max(SHORTEST_PACE_NS, atNs - firstNs);
        double since = fragmentsBetween(position, frontier) / Math.max(1, advancedNs - atNs);
        return since >= before ? 1 : since / before;
    }

    private double fragmentsBetween(long from, long to) {
        return (double) (Position.block(to) - Position.block(from)) * n + Position.index(to) - Position.index(from);
    }
}
