package tributary.dataplane.internal.carrier;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.nio.ByteBuffer;
import java.util.Arrays;
import tributary.dataplane.internal.carrier.CarrierCounters.Outcome;
import tributary.protocol.internal.carrier.CarrierSession;
import tributary.protocol.internal.carrier.ReplayWindow;

/**
 * Seals and sends frames, and sends those for one peer again until it acknowledges them: injection has none of 802.11's
 * own retries. A repeat is the same bytes, so the peer's replay window also drops the copies.
 */
final class Retransmitter {
    private static final int MAX_SENDS = 5;
    private static final long GIVE_UP_AFTER_NS = MILLISECONDS.toNanos(200);
    private static final long ACK_TIMEOUT_NS = MILLISECONDS.toNanos(15);

    /** Silence may mean a crowded channel, so time-outs get a small share of the air. One repeat draws an ACK of all. */
    private static final long BETWEEN_TIMEOUTS_NS = MILLISECONDS.toNanos(4);

    private static final class Slot {
        final ByteBuffer frame;
        boolean isAwaited;
        long destination;
        long counter;
        int sends;
        long giveUpNs;
        long timeoutNs;

        /** The newest frame when this one was last sent. A peer that has heard a newer one has had its chance. */
        long sentAtCounter;

        Slot(int frameBytes) {
            frame = ByteBuffer.allocate(frameBytes);
        }
    }

    private final CarrierSession session;
    private final PacedInjector injector;
    private final Slot[] slots = new Slot[ReplayWindow.FRAMES];
    private long oldestAwaited = 1;
    private long nextTimeoutNs;

    Retransmitter(CarrierSession session, PacedInjector injector, long nowNs) {
        this.session = session;
        this.injector = injector;
        this.nextTimeoutNs = nowNs;
        Arrays.setAll(slots, index -> new Slot(injector.maxFrameBytes()));
    }

    void send(ByteBuffer body, long destination, boolean awaitsAck, long nowNs) {
        Slot slot = slotOf(session.counter() + 1);
        if (slot.isAwaited) {
            abandon(slot);
        }
        session.seal(body, injector.modulation(), slot.frame);
        slot.isAwaited = awaitsAck;
        slot.destination = destination;
        slot.counter = session.counter();
        slot.sends = 0;
        slot.giveUpNs = nowNs + GIVE_UP_AFTER_NS;
        oldestAwaited = Math.max(oldestAwaited, slot.counter - slots.length + 1);
        inject(slot, Outcome.SENT, nowNs);
    }

    void onAck(long peerMac, ReplayWindow heard, long nowNs) {
        for (long counter = oldestAwaited; counter <= session.counter(); counter++) {
            Slot slot = slotOf(counter);
            if (!slot.isAwaited || slot.destination != peerMac) {
                continue;
            }
            if (heard.covers(counter)) {
                slot.isAwaited = false;
            } else if (heard.highest() > slot.sentAtCounter) {
                resend(slot, nowNs);
            } else if (slot.timeoutNs - nowNs < ACK_TIMEOUT_NS) {
                // The peer answers, so the frame is probably still in a queue.
                slot.timeoutNs = nowNs + ACK_TIMEOUT_NS;
            }
        }
    }

    /** Repeats a frame whose acknowledgement is overdue, and returns how long until the next may be. */
    long poll(long nowNs) {
        while (oldestAwaited <= session.counter() && !slotOf(oldestAwaited).isAwaited) {
            oldestAwaited++;
        }
        long untilDueNs = Long.MAX_VALUE;
        for (long counter = oldestAwaited; counter <= session.counter(); counter++) {
            Slot slot = slotOf(counter);
            if (slot.isAwaited && untilTimeoutNs(slot, nowNs) <= 0) {
                resend(slot, nowNs);
                nextTimeoutNs = slot.isAwaited ? nowNs + BETWEEN_TIMEOUTS_NS : nowNs;
            }
            if (slot.isAwaited) {
                untilDueNs = Math.min(untilDueNs, untilTimeoutNs(slot, nowNs));
            }
        }
        return untilDueNs;
    }

    private long untilTimeoutNs(Slot slot, long nowNs) {
        return Math.max(slot.timeoutNs - nowNs, nextTimeoutNs - nowNs);
    }

    private void resend(Slot slot, long nowNs) {
        if (slot.sends == MAX_SENDS || nowNs - slot.giveUpNs > 0) {
            abandon(slot);
        } else {
            inject(slot, Outcome.RESENT, nowNs);
        }
    }

    private void inject(Slot slot, Outcome outcome, long nowNs) {
        injector.inject(slot.frame, outcome, nowNs);
        slot.sends++;
        slot.sentAtCounter = session.counter();
        slot.timeoutNs = nowNs + injector.backlogNs(nowNs) + ACK_TIMEOUT_NS;
    }

    private void abandon(Slot slot) {
        slot.isAwaited = false;
        injector.counters().count(Outcome.ABANDONED);
    }

    private Slot slotOf(long counter) {
        return slots[Math.floorMod(counter, slots.length)];
    }
}
