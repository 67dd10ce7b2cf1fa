package tributary.actors.internal.gateway;

import java.util.BitSet;
import tributary.protocol.internal.beacon.Member;

/** Numbers a relay's beacons and measures how many of the latest were answered. */
final class BeaconLog {
    private static final int WINDOW = 100;
    private static final int AWAITED = 10;
    private static final int IN_FLIGHT = 2;

    private final BitSet answered = new BitSet(WINDOW);
    private final long firstSequence;
    private long sent;
    private long firstAnswered = -1;

    /** The first number is random, so that the answers of an earlier run mean nothing. */
    BeaconLog(long firstSequence) {
        this.firstSequence = firstSequence;
    }

    long next() {
        answered.clear(slot(sent));
        return firstSequence + sent++;
    }

    /** False for an answer that is repeated, too late or to no beacon of ours. */
    boolean accept(long sequence) {
        long index = sequence - firstSequence;
        if (index < Math.max(0, sent - AWAITED) || index >= sent || answered.get(slot(index))) {
            return false;
        }
        answered.set(slot(index));
        if (firstAnswered < 0) {
            firstAnswered = index;
        }
        return true;
    }

    /** Counts from the first answer on: a receiver that started late says nothing about the link. */
    int tq() {
        if (firstAnswered < 0) {
            return 0;
        }
        long from = Math.max(firstAnswered, sent - WINDOW);
        long to = Math.max(from + 1, sent - IN_FLIGHT);
        long heard = 0;
        for (long index = from; index < to; index++) {
            heard += answered.get(slot(index)) ? 1 : 0;
        }
        return (int) (Member.BEST_TQ * heard / (to - from));
    }

    private static int slot(long index) {
        return (int) (index % WINDOW);
    }
}
