package tributary.dataplane.internal.carrier;

import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What became of the carrier's frames. Any thread may read. */
public final class CarrierCounters {
    public enum Outcome {
        SENT,
        RESENT,
        /** Never acknowledged. */
        ABANDONED,
        /** The driver did not take it. */
        REFUSED,
        RECEIVED,
        /** Heard before: sent again because an acknowledgement was lost, or replayed. */
        DUPLICATE,
        /** Its sender has not yet shown that it is on the air now. */
        UNVERIFIED,
        /** Of this mesh id, under another key. */
        WRONG_KEY,
        NOT_AUTHENTIC,
        TOO_MANY_PEERS,
        OTHER_MESH,
        /** Damaged, of another version, or this node's own. */
        UNREADABLE
    }

    private final AtomicLongArray counts = new AtomicLongArray(Outcome.values().length);

    @SuppressWarnings("EnumOrdinal") // an index that never leaves this class
    public long get(Outcome outcome) {
        return counts.get(outcome.ordinal());
    }

    /** Under the outcomes' names in lower case. */
    public Map<String, Long> byOutcome() {
        return Stream.of(Outcome.values())
                .collect(Collectors.toMap(outcome -> outcome.name().toLowerCase(Locale.ROOT), this::get));
    }

    @SuppressWarnings("EnumOrdinal")
    void count(Outcome outcome) {
        counts.incrementAndGet(outcome.ordinal());
    }
}
