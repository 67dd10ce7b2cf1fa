package tributary.dataplane.internal.combine;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tributary.fec.Position;
import tributary.protocol.wfb.Announcement;

/**
 * Decides which key's session owns the output. Announcements prove nothing about age, so only data counts: a new key
 * lines up with its first authentic fragment, and takes over when the key before it has ended.
 */
final class KeyRotation {
    private static final int MAX_OPEN = 4;

    /** A key that is still advancing has not ended, whatever has been heard since. Longer than a video frame. */
    private static final long QUIET_NS = MILLISECONDS.toNanos(50);

    /** A newcomer that the current key outlives by this much is a replay. */
    private static final long OUTLIVED_NS = SECONDS.toNanos(1);

    /** Later than this, a fragment of the previous key is no straggler. */
    private static final long STRAGGLERS_NS = MILLISECONDS.toNanos(200);

    private static final long PROBATION_NS = SECONDS.toNanos(2);
    private static final long ABANDONED_NS = MILLISECONDS.toNanos(500);

    private final GapHoldPolicy gapHold;
    private final PayloadEmitter emitter;
    private final SourceStatistics statistics;
    private final Consumer<Announcement> onTakeover;

    /** The current session, then those in line. */
    private final List<Session> open = new ArrayList<>();

    private @Nullable StreamKey displaced;
    private long nextOrdinal;
    private long lowestEpoch;

    KeyRotation(
            GapHoldPolicy gapHold,
            PayloadEmitter emitter,
            SourceStatistics statistics,
            long lowestEpoch,
            Consumer<Announcement> onTakeover) {
        this.gapHold = gapHold;
        this.emitter = emitter;
        this.statistics = statistics;
        this.lowestEpoch = lowestEpoch;
        this.onTakeover = onTakeover;
    }

    int openCount() {
        return open.size();
    }

    Session open(int rank) {
        return open.get(rank);
    }

    @Nullable
    Session current() {
        return open.isEmpty() ? null : open.get(0);
    }

    boolean allowsEpoch(Announcement announcement) {
        return Long.compareUnsigned(announcement.epoch(), lowestEpoch) >= 0;
    }

    /** Opens a session for a key whose first authentic fragment has come. */
    Session lineUp(StreamKey key, long position, long nowNs) {
        if (open.size() == MAX_OPEN) {
            handOver(nowNs);
        }
        Session session = new Session(key, nextOrdinal++, position, emitter, statistics, nowNs);
        key.session = session;
        open.add(session);
        if (open.size() == 1) {
            takeOver(session);
        }
        return session;
    }

    /**
     * Whether a retired key turns out to be the live one: a source goes on with it after bringing its successor, which
     * was a replay then; or it goes on while the current key does not.
     */
    boolean isStillOnTheAir(StreamKey retired, Source source, long position, long nowNs) {
        Session current = current();
        if (current == null || Position.block(position) <= Position.block(retired.spentUpTo)) {
            return false;
        }
        long retiredForNs = nowNs - retired.retiredNs;
        if (retiredForNs < PROBATION_NS) {
            return retired == displaced && retiredForNs > STRAGGLERS_NS && source.delivered.isIn(current);
        }
        return nowNs - current.advancedNs > ABANDONED_NS;
    }

    /** Gives the output back to a retired key. */
    Session restore(StreamKey key, long position, long nowNs) {
        while (open.size() > 1) {
            retire(open.size() - 1, nowNs);
        }
        open.get(0).window.flush(nowNs);
        retire(0, nowNs);
        displaced = null;
        return lineUp(key, position, nowNs);
    }

    /** Makes sure that adding the fragment delivers nothing out of turn. */
    void makeRoom(Session session, long position, long nowNs) {
        while (session != current() && !session.window.reaches(position)) {
            handOver(nowNs);
        }
    }

    /** Lets out all that need not wait, changing keys when it is time. */
    void drain(long nowNs) {
        for (Session current = current(); current != null; current = current()) {
            gapHold.drain(current, nowNs);
            if (open.size() == 1) {
                return;
            }
            Session next = open.get(1);
            if (current.advancedNs - next.openedNs > OUTLIVED_NS) {
                retire(1, nowNs);
            } else if (gapHold.isExhausted(current, nowNs)
                    || (nowNs - next.openedNs >= gapHold.maxHoldNs() && nowNs - current.advancedNs >= QUIET_NS)) {
                handOver(nowNs);
            } else {
                return;
            }
        }
    }

    /** Lets out everything, as at the end of a capture. */
    void flush(long nowNs) {
        while (open.size() > 1) {
            handOver(nowNs);
        }
        for (Session session : open) {
            session.window.flush(nowNs);
            session.blocks.closeAll();
        }
    }

    /** Retires every session, for a new drone key. */
    void end(long epochFloor, long nowNs) {
        flush(nowNs);
        if (!open.isEmpty()) {
            retire(0, nowNs);
        }
        lowestEpoch = epochFloor;
    }

    boolean isHolding() {
        return open.size() > 1 || (!open.isEmpty() && open.get(0).window.isHolding());
    }

    /**
     * The session that a relay's unverified block number belongs to: the one whose frontier is nearest. Null if that is
     * the one just retired.
     */
    @Nullable
    Session nearest(long block, long nowNs) {
        Session nearest = null;
        long least = Long.MAX_VALUE;
        if (displaced != null && nowNs - displaced.retiredNs < STRAGGLERS_NS) {
            least = Math.abs(block - Position.block(displaced.spentUpTo));
        }
        for (int rank = 0; rank < open.size(); rank++) {
            long distance =
                    Math.abs(block - Position.block(open.get(rank).blocks.frontier()));
            if (distance <= least) {
                least = distance;
                nearest = open.get(rank);
            }
        }
        return nearest;
    }

    private void handOver(long nowNs) {
        open.get(0).window.flush(nowNs);
        displaced = retire(0, nowNs);
        takeOver(open.get(0));
    }

    private void takeOver(Session session) {
        if (allowsEpoch(session.key.announcement)) {
            lowestEpoch = session.key.announcement.epoch();
        }
        onTakeover.accept(session.key.announcement);
    }

    private StreamKey retire(int rank, long nowNs) {
        Session session = open.remove(rank);
        session.blocks.closeAll();
        session.key.session = null;
        session.key.spentUpTo = Math.max(0, Math.max(session.blocks.frontier(), session.window.head() - 1));
        session.key.retiredNs = nowNs;
        return session.key;
    }
}
