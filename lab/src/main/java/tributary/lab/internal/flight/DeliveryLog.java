package tributary.lab.internal.flight;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/**
 * Which payloads were sent, which radios heard them, and which came out when. Payloads are named by their number, and
 * sets of radios are bit masks. It remembers the last two million.
 */
public final class DeliveryLog {
    public static final int K = 8;
    public static final int N = 12;
    public static final int ALL_RADIOS = -1;

    private static final int CAPACITY = 1 << 21;
    private static final long NOT_OUT = -1;

    /**
     * A stretch of the flight.
     *
     * @param possible what a perfect combiner of the given radios delivers
     * @param missed the possible payloads that did not come out
     */
    public record Score(long sent, long possible, long missed, double p50Ms, double p99Ms, double worstMs) {}

    /** Outputs that must never happen, over the whole flight. */
    public record Errors(long wrong, long duplicated, long outOfOrder) {
        public static final Errors NONE = new Errors(0, 0, 0);
    }

    private final long[] sentNs = new long[CAPACITY];
    private final long[] delayNs = new long[CAPACITY];
    private final int[] heardBy = new int[CAPACITY / K * N];
    private long sent;
    private long latestOut = -1;
    private Errors errors = Errors.NONE;

    /** The number of the next payload. */
    public synchronized long mark() {
        return sent;
    }

    public synchronized Errors errors() {
        return errors;
    }

    /** Scores the payloads from one mark up to another, which must have had time to come out. */
    public Score score(long from, long to, int radios) {
        long[] possible = LongStream.range(from, to)
                .filter(payload -> isPossible(payload, radios))
                .toArray();
        long[] delays = Arrays.stream(possible)
                .map(this::delayNs)
                .filter(delay -> delay != NOT_OUT)
                .sorted()
                .toArray();
        return new Score(
                to - from,
                possible.length,
                possible.length - delays.length,
                percentileMs(delays, 50),
                percentileMs(delays, 99),
                percentileMs(delays, 100));
    }

    /** When the first payload since a mark came out that these radios could not have given. */
    public OptionalLong firstBeyond(int radios, long from) {
        return LongStream.range(from, mark() / K * K - K)
                .filter(payload -> delayNs(payload) != NOT_OUT && !isPossible(payload, radios))
                .map(this::outNs)
                .findFirst();
    }

    /** Whether the output has reached this mark. */
    public synchronized boolean hasPassed(long mark) {
        return latestOut >= mark;
    }

    public synchronized void recordSent(long nowNs) {
        sentNs[slot(sent)] = nowNs;
        delayNs[slot(sent)] = NOT_OUT;
        sent++;
    }

    /** Fragments are numbered through the flight, N to a block. */
    public synchronized void recordHeard(long fragment, int radios) {
        heardBy[(int) (fragment % heardBy.length)] = radios;
    }

    public synchronized void recordOut(long payload, boolean intact, long nowNs) {
        if (!intact) {
            errors = new Errors(errors.wrong() + 1, errors.duplicated(), errors.outOfOrder());
        } else if (delayNs[slot(payload)] != NOT_OUT) {
            errors = new Errors(errors.wrong(), errors.duplicated() + 1, errors.outOfOrder());
        } else {
            if (payload < latestOut) {
                errors = new Errors(errors.wrong(), errors.duplicated(), errors.outOfOrder() + 1);
            }
            delayNs[slot(payload)] = nowNs - sentNs[slot(payload)];
            latestOut = Math.max(latestOut, payload);
        }
    }

    private synchronized boolean isPossible(long payload, int radios) {
        int block = slot(payload) / K * N;
        int heard = 0;
        for (int i = 0; i < N; i++) {
            heard += (heardBy[block + i] & radios) != 0 ? 1 : 0;
        }
        return heard >= K || (heardBy[block + slot(payload) % K] & radios) != 0;
    }

    private synchronized long delayNs(long payload) {
        return delayNs[slot(payload)];
    }

    private synchronized long outNs(long payload) {
        return sentNs[slot(payload)] + delayNs[slot(payload)];
    }

    private static int slot(long payload) {
        return (int) (payload % CAPACITY);
    }

    private static double percentileMs(long[] sortedNs, int percent) {
        return sortedNs.length == 0 ? Double.NaN : sortedNs[(int) ((sortedNs.length - 1L) * percent / 100)] / 1e6;
    }
}
