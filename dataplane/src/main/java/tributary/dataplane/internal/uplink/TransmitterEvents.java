package tributary.dataplane.internal.uplink;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.RateLimiter;

/**
 * The transmitter as people are told of it. A drone that sends little is out of everyone's hearing between its packets,
 * which is no news; and changes that come faster than anyone can read are folded into the latest.
 */
final class TransmitterEvents {
    /** The payload of {@code transmitter_changed}. Each part is null where there is no transmitter. */
    public record Changed(
            @Nullable String transmitter,
            @Nullable String radio,
            @Nullable String previous) {}

    private static final long LOST_AFTER_NS = SECONDS.toNanos(2);

    private final UplinkStation station;
    private final RateLimiter events = new RateLimiter(5, Duration.ofSeconds(2));
    private @Nullable UplinkRadio current;
    private @Nullable UplinkRadio told;
    private long chosenNs;

    TransmitterEvents(UplinkStation station) {
        this.station = station;
    }

    @Nullable
    UplinkRadio current() {
        return current;
    }

    /** Takes the policy's choice, and says whether that changed the transmitter. */
    boolean onChoice(@Nullable UplinkRadio chosen, long nowNs) {
        boolean isChange = !Objects.equals(chosen, current) && (chosen != null || nowNs - chosenNs >= LOST_AFTER_NS);
        if (chosen != null) {
            chosenNs = nowNs;
        }
        if (isChange) {
            current = chosen;
            station.counts().add(UplinkCounts.Count.TRANSMITTER_CHANGES, 1);
        }
        if (!Objects.equals(current, told) && events.tryAcquire(nowNs)) {
            Changed changed = new Changed(nodeOf(current), current == null ? null : current.name(), nodeOf(told));
            station.events().publish("transmitter_changed", changed);
            told = current;
        }
        return isChange;
    }

    private static @Nullable String nodeOf(@Nullable UplinkRadio radio) {
        return radio == null ? null : radio.node();
    }
}
