package tributary.dataplane.internal.combine;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.report.CombineReport;

/**
 * The sources of one stream. Silence is measured in stream time, which runs only while the stream advances: a source is
 * not silent because the drone is.
 */
final class Sources {
    /** Radios and stock forwarders; the one heard least recently makes room. Relays are bounded by pairing. */
    static final int MAX_PLAIN = 32;

    /** The most that one pause of the drone counts for. */
    private static final long MAX_STEP_NS = MILLISECONDS.toNanos(20);

    /** No mesh lies between the drone and an adapter of this node, so what it has not brought by then it missed. */
    private static final long ADAPTER_SILENCE_NS = MILLISECONDS.toNanos(30);

    private static final long FORGET_AFTER_NS = MINUTES.toNanos(10);

    private final Map<Origin, Source> byOrigin = new HashMap<>();
    private final List<Source> all = new ArrayList<>();
    private final BitSet slots = new BitSet();
    private long streamNs;
    private long advancedNs;

    int size() {
        return all.size();
    }

    Source get(int rank) {
        return all.get(rank);
    }

    @Nullable
    Source find(Origin origin) {
        return byOrigin.get(origin);
    }

    /** The origin's source, made if need be. Call it only for an origin that has proved itself. */
    Source admit(Origin origin, long nowNs) {
        Source source = byOrigin.get(origin);
        if (source == null) {
            makeRoom(origin);
            source = new Source(origin, slots.nextClearBit(0), nowNs);
            slots.set(source.slot);
            byOrigin.put(origin, source);
            all.add(source);
            hear(source, nowNs);
        }
        return source;
    }

    /** Each slot's rank; a free slot has {@link CombineReport.Block#UNUSED}. */
    int[] ranksBySlot() {
        int[] ranks = new int[slots.length()];
        Arrays.fill(ranks, CombineReport.Block.UNUSED);
        for (int rank = 0; rank < all.size(); rank++) {
            ranks[all.get(rank).slot] = rank;
        }
        return ranks;
    }

    void hear(Source source, long nowNs) {
        source.lastSeenNs = nowNs;
        source.lastSeenStreamNs = streamNs;
    }

    void remove(Origin origin) {
        Source source = byOrigin.remove(origin);
        if (source != null) {
            all.remove(source);
            slots.clear(source.slot);
        }
    }

    void onStreamAdvanced(long nowNs) {
        streamNs += Math.max(0, Math.min(nowNs - advancedNs, MAX_STEP_NS));
        advancedNs = nowNs;
    }

    long silenceNs(Source source) {
        return streamNs - source.lastSeenStreamNs;
    }

    boolean isAwaited(Source source, long maxHoldNs) {
        long limitNs = maxHoldNs;
        if (source.isAdapter) {
            limitNs = Math.min(limitNs, ADAPTER_SILENCE_NS);
        } else if (source.relay != null && source.reportsNoSignal) {
            // It speaks up as soon as it hears the drone again.
            limitNs = Math.min(limitNs, MAX_STEP_NS + source.relay.answerTimeNs());
        }
        return silenceNs(source) < limitNs && !source.isAlwaysLate();
    }

    /** A restarted forwarder comes from a new port, and leaves its old self behind. */
    void forgetSilentForwarders() {
        for (Source source : List.copyOf(all)) {
            if (source.relay == null && !source.isAdapter && silenceNs(source) > FORGET_AFTER_NS) {
                remove(source.origin);
            }
        }
    }

    private void makeRoom(Origin newcomer) {
        Source stalest = null;
        int plain = 0;
        for (Source source : all) {
            if (source.relay == null) {
                plain++;
                stalest = stalest == null || source.lastSeenNs - stalest.lastSeenNs < 0 ? source : stalest;
            }
        }
        if (stalest != null && plain >= MAX_PLAIN && !(newcomer instanceof RelayOrigin)) {
            remove(stalest.origin);
        }
    }
}
