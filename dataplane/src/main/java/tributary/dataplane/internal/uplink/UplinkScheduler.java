package tributary.dataplane.internal.uplink;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which radio sends what, and when. The transmitter sends at once, beginning with what the one before it may
 * have sent into a shadow. While there is none, the radios take turns, and each sends everything.
 */
final class UplinkScheduler {
    /** The drone may have lost a radio this long before that radio lost the drone. */
    private static final long REPEAT_MARGIN_NS = MILLISECONDS.toNanos(20);

    /** For a frame's way through a driver and over USB. */
    private static final long TURN_GUARD_NS = MILLISECONDS.toNanos(2);

    /** Bounds what a relay on a slow mesh takes of the others' time. */
    private static final long LONGEST_TURN_DELAY_NS = MILLISECONDS.toNanos(50);

    private final List<StreamSender> streams;
    private final TransmitterPolicy policy;
    private @Nullable UplinkRadio transmitter;
    private int turn;
    private long turnEndsNs;

    /** Earlier streams go first. */
    UplinkScheduler(List<StreamSender> streams, TransmitterPolicy policy, long nowNs) {
        this.streams = streams;
        this.policy = policy;
        this.turnEndsNs = nowNs;
    }

    @Nullable
    UplinkRadio transmitter() {
        return transmitter;
    }

    /** Sends what is due, and returns how long it can be left alone if nothing is offered or heard. */
    long poll(List<UplinkRadio> radios, long nowNs) {
        UplinkRadio chosen = policy.choose(radios, nowNs);
        if (chosen == null ? transmitter != null : !chosen.equals(transmitter)) {
            handOver(chosen == null ? radios : List.of(chosen), nowNs);
            transmitter = chosen;
        }
        long idleNs = Long.MAX_VALUE;
        for (int rank = 0; rank < streams.size(); rank++) {
            idleNs = Math.min(idleNs, streams.get(rank).sealWaiting(!radios.isEmpty(), nowNs));
        }
        if (chosen == null) {
            return Math.min(idleNs, takeTurns(radios, nowNs));
        }
        sendOn(chosen, nowNs);
        return chosen.isFailing(nowNs) ? 0 : Math.min(idleNs, policy.untilOutOfTouchNs(chosen, nowNs));
    }

    private void handOver(List<UplinkRadio> successors, long nowNs) {
        long sinceNs = transmitter == null || transmitter.isFailing(nowNs)
                ? nowNs - StreamSender.DEADLINE_NS
                : transmitter.contact.heardNs - transmitter.delayNs() - REPEAT_MARGIN_NS;
        for (UplinkRadio radio : successors) {
            streams.forEach(stream -> stream.rewind(radio, sinceNs));
        }
    }

    /** Radios that cannot hear each other would not defer to each other, so each waits until the last is done. */
    private long takeTurns(List<UplinkRadio> radios, long nowNs) {
        for (int tried = 0; tried < radios.size() && nowNs - turnEndsNs >= 0; tried++) {
            turn = (turn + 1) % radios.size();
            sendOn(radios.get(turn), nowNs);
        }
        return nowNs - turnEndsNs >= 0 ? Long.MAX_VALUE : turnEndsNs - nowNs;
    }

    private void sendOn(UplinkRadio radio, long nowNs) {
        long airtimeNs = 0;
        for (int rank = 0; rank < streams.size(); rank++) {
            airtimeNs += streams.get(rank).sendOn(radio, nowNs);
        }
        if (airtimeNs > 0) {
            turnEndsNs = nowNs + Math.min(radio.delayNs(), LONGEST_TURN_DELAY_NS) + airtimeNs + TURN_GUARD_NS;
        }
    }
}
