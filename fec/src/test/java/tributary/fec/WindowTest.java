package tributary.fec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class WindowTest {
    private static final long HOLD = 100;

    @Example
    void aFragmentWithNoGapBeforeItLeavesAtOnce() {
        Stream stream = new Stream(4, 6);

        stream.arrive(0, 0, 0);

        assertThat(stream.delivered).containsExactly(Position.of(0, 0));
    }

    @Example
    void aGapHoldsWhatFollowsUntilParityRepairsIt() {
        Stream stream = new Stream(2, 4);
        stream.arrive(0, 1, 0);
        assertThat(stream.delivered).isEmpty();

        stream.arrive(0, 3, 1);

        assertThat(stream.delivered).containsExactly(Position.of(0, 0), Position.of(0, 1));
        assertThat(stream.repaired).isEqualTo(1);
    }

    @Example
    void aGapIsGivenUpAtItsDeadlineAndNotBefore() {
        Stream stream = new Stream(2, 4);
        stream.arrive(1, 0, 10);
        stream.arrive(1, 1, 50);

        stream.drain(10 + HOLD - 1);
        assertThat(stream.delivered).isEmpty();
        stream.drain(10 + HOLD);

        assertThat(stream.delivered).containsExactly(Position.of(1, 0), Position.of(1, 1));
        assertThat(stream.skipped).isEqualTo(2);
    }

    @Example
    void aBlockThatTakesLongerThanTheHoldToSendIsStillRepaired() {
        Stream stream = new Stream(4, 6);
        for (int index = 1; index <= 4; index++) {
            stream.drain(60L * index);
            stream.arrive(0, index, 60L * index);
        }

        assertThat(stream.delivered).hasSize(4);
    }

    @Example
    void aGapThatCannotBeFilledIsNotWaitedFor() {
        Stream stream = new Stream(2, 4);
        stream.arrive(0, 1, 0);

        stream.window.drain(0, HOLD, gap -> false);

        assertThat(stream.delivered).containsExactly(Position.of(0, 1));
    }

    @Example
    void aFragmentFarAheadPushesOutWhatIsHeldAndCountsTheRest() {
        Stream stream = new Stream(2, 4);
        stream.arrive(0, 1, 0);

        stream.arrive(1_000_000_000_000L, 0, 1);
        stream.window.flush(1);

        assertThat(stream.delivered).containsExactly(Position.of(0, 1), Position.of(1_000_000_000_000L, 0));
        assertThat(stream.skipped).isEqualTo(2_000_000_000_000L - 1);
    }

    /** The reference: a data fragment can be had if it arrived, or if k of its block did. */
    @Property(tries = 200, seed = "1")
    void givenTimeItDeliversAllThatCanBeHad(
            @ForAll @IntRange(min = 1, max = 20) int k,
            @ForAll @IntRange(max = 12) int parity,
            @ForAll @IntRange(max = 90) int lossPercent,
            @ForAll long seed) {
        Stream stream = new Stream(k, k + parity);
        List<Long> arrivals = arrivals(k + parity, 12, lossPercent, new Random(seed));
        Collections.shuffle(arrivals, new Random(seed));

        arrivals.forEach(position -> stream.arrive(Position.block(position), Position.index(position), 0));
        stream.window.flush(0);

        Set<Long> arrived = new HashSet<>(arrivals);
        Set<Long> expected = new TreeSet<>();
        for (long position : arrived) {
            long block = Position.block(position);
            boolean isComplete = arrived.stream()
                            .filter(other -> Position.block(other) == block)
                            .count()
                    >= k;
            for (int index = 0; index < k; index++) {
                if (isComplete || arrived.contains(Position.of(block, index))) {
                    expected.add(Position.of(block, index));
                }
            }
        }
        assertThat(stream.delivered).isEqualTo(List.copyOf(expected));
    }

    @Property(tries = 12, seed = "1")
    void underAnyTimingEachFragmentIsDeliveredOrCountedOnceInOrder(
            @ForAll @IntRange(min = 1, max = 255) int k, @ForAll long seed) {
        Random random = new Random(seed);
        int n = Math.min(255, k + random.nextInt(5));
        Stream stream = new Stream(k, n);
        List<Long> arrivals = arrivals(n, 6000 / k, 30, random);
        for (int at = 0; at < arrivals.size(); at++) {
            Collections.swap(
                    arrivals,
                    at,
                    Math.min(arrivals.size() - 1, at + (random.nextInt(50) == 0 ? random.nextInt(9000) : 0)));
        }

        long now = 0;
        for (long position : arrivals) {
            now += random.nextInt(100) == 0 ? random.nextInt(200) : 0;
            stream.arrive(Position.block(position), Position.index(position), now);
        }
        stream.drain(now + HOLD);

        long head = stream.window.head();
        assertThat(stream.window.isHolding()).isFalse();
        assertThat(stream.delivered).isEqualTo(List.copyOf(new TreeSet<>(stream.delivered)));
        assertThat(stream.delivered.size() + stream.skipped).isEqualTo(Position.block(head) * k + Position.index(head));
    }

    /** What two sources with the same loss bring. */
    private static List<Long> arrivals(int n, int blocks, int lossPercent, Random random) {
        List<Long> arrivals = new ArrayList<>();
        for (int at = 0; at < 2 * n * blocks; at++) {
            if (random.nextInt(100) >= lossPercent) {
                arrivals.add(Position.of(at / 2 / n, at / 2 % n));
            }
        }
        return arrivals;
    }

    /** A window, and a sender whose fragments have uneven lengths. It checks the bytes of all that is delivered. */
    private static final class Stream implements Window.Output {
        private static final int LONGEST = 12;

        final List<Long> delivered = new ArrayList<>();
        final Window window;
        long skipped;
        int repaired;

        private final int k;
        private final int n;
        private final ReedSolomon code;

        Stream(int k, int n) {
            this.k = k;
            this.n = n;
            this.code = new ReedSolomon(k, n);
            this.window = new Window(k, n, 0, this);
        }

        void arrive(long block, int index, long now) {
            byte[] fragment = index < k ? data(Position.of(block, index)) : parity(block, index);
            window.add(Position.of(block, index), fragment, fragment.length, now);
            drain(now);
        }

        void drain(long now) {
            window.drain(now, HOLD, gap -> true);
        }

        @Override
        public void deliver(long position, byte[] fragment, int length, boolean wasRepaired, long heldNs) {
            assertThat(Arrays.copyOf(Arrays.copyOf(fragment, length), LONGEST))
                    .isEqualTo(Arrays.copyOf(data(position), LONGEST));
            delivered.add(position);
            repaired += wasRepaired ? 1 : 0;
        }

        @Override
        public void skip(long position, long count) {
            skipped += count;
        }

        private byte[] parity(long block, int index) {
            byte[][] fragments = new byte[n][];
            Arrays.setAll(fragments, at -> Arrays.copyOf(data(Position.of(block, at)), LONGEST));
            code.encode(fragments, LONGEST);
            return fragments[index];
        }

        private static byte[] data(long position) {
            Random random = new Random(position * 31);
            byte[] data = new byte[1 + random.nextInt(LONGEST)];
            random.nextBytes(data);
            return data;
        }
    }
}
