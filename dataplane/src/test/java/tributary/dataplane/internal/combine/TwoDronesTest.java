package tributary.dataplane.internal.combine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static tributary.dataplane.internal.combine.CombinerFixture.CHANNEL_ID;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tributary.dataplane.internal.report.CombineReport;
import tributary.protocol.Recording;
import tributary.protocol.pcap.CaptureReader;
import tributary.protocol.wfb.AirFrame;
import tributary.protocol.wfb.ChannelId;
import tributary.protocol.wfb.Packets;
import tributary.protocol.wfb.Transmitter;

/** Two transmitters with one key file. Each payload is its drone's base plus the millisecond in which it was sent. */
class TwoDronesTest {
    private static final int OTHER = 1_000_000;
    private static final int EVERY_MS = 5;
    private static final int MAY_LEAK = 150 / EVERY_MS;

    private final CombinerFixture bench = new CombinerFixture();
    private final Origin near = CombinerFixture.origin("near");
    private final Origin far = CombinerFixture.origin("far");
    private final Random random = new Random(7);
    private final PriorityQueue<Arrival> inFlight =
            new PriorityQueue<>(Comparator.comparingLong(Arrival::atMs).thenComparingLong(Arrival::order));
    private final Drone ours = new Drone(0, 0);
    private final Drone other = new Drone(OTHER, 3);
    private long packets;
    private int nowMs;
    private int longestDelayMs;

    private record Arrival(long atMs, long order, Runnable hear) {}

    private final class Drone {
        final List<Integer> heard = new ArrayList<>();
        Map<Origin, Integer> delaysMs = Map.of(near, 0);
        Predicate<byte[]> isLost = packet -> false;
        boolean isFaded;
        long epoch;
        private final int base;
        private final int phaseMs;
        private Transmitter transmitter;
        private int announcedMs;

        Drone(int base, int phaseMs) {
            this.base = base;
            this.phaseMs = phaseMs;
        }

        void boot(int k, int n) {
            transmitter = new Transmitter(Recording.droneKey(), epoch, CHANNEL_ID, k, n, random, this::onAir);
            announcedMs = nowMs;
            transmitter.announce();
        }

        void changeFec(int k, int n) {
            transmitter.closeBlock();
            boot(k, n);
        }

        void powerOff() {
            transmitter = null;
        }

        void tick() {
            if (transmitter != null && nowMs % EVERY_MS == phaseMs) {
                if (nowMs - announcedMs >= 1000) {
                    announcedMs = nowMs;
                    transmitter.announce();
                }
                transmitter.send(ByteBuffer.allocate(4).putInt(base + nowMs).array(), 0, 4);
                if (!isFaded) {
                    heard.add(base + nowMs);
                }
            }
        }

        private void onAir(byte[] bytes, int length) {
            byte[] packet = Arrays.copyOf(bytes, length);
            if (!isFaded && !isLost.test(packet)) {
                delaysMs.forEach((origin, delayMs) ->
                        inFlight.add(new Arrival(nowMs + delayMs, packets++, () -> bench.hear(origin, packet))));
            }
        }
    }

    @Test
    void theRecordedFieldStaysWithTheFirstDrone() throws IOException {
        List<String> out = new ArrayList<>();
        int channelId = ChannelId.of(7669206, 0);
        Combiner combiner = new Combiner(
                new Combiner.Setup(
                        channelId,
                        0,
                        (buffer, offset, length) -> out.add(new String(buffer, offset, length, UTF_8)),
                        session -> {}),
                Optional.of(Recording.groundKey()),
                Duration.ofMillis(100),
                0);
        AirFrame frame = new AirFrame();
        long nowNs = 0;
        try (CaptureReader capture =
                CaptureReader.of(getClass().getResourceAsStream("two-drones.pcap"), "two-drones")) {
            while (capture.next()) {
                nowNs = capture.timestampNs();
                frame.read(capture.frame(), capture.length());
                combiner.onPacket(near, null, capture.frame(), frame.packetOffset(), frame.packetLength(), nowNs);
                combiner.poll(nowNs);
            }
        }
        // 1861 were heard, and the parity after the fade repairs four more.
        assertThat(out)
                .filteredOn(payload -> payload.startsWith("A"))
                .hasSize(1865)
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(out).filteredOn(payload -> payload.startsWith("B")).hasSizeLessThanOrEqualTo(MAY_LEAK);
        assertThat(combiner.report(List.of(), nowNs).otherDrones()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {700, 5000, 60_000})
    void aFadeOfAnyLengthDoesNotHandThePictureOver(int fadeMs) {
        bothFly();

        ours.isFaded = true;
        fly(fadeMs);
        assertThat(bench.report().otherDrones())
                .singleElement()
                .satisfies(drone -> assertThat(drone.heardBy()).containsExactly("near"));
        ours.isFaded = false;
        fly(1000);

        assertOursCameOutWhole(MAY_LEAK);
    }

    @Test
    void whileOursIsSilentTheProblemNamesTheOtherDrone() {
        bothFly();

        fade(ours, 3000);

        assertThat(bench.report().problem()).contains("another drone with the same key");
    }

    @Test
    void aDroneThatOnlyAnotherSourceHearsNeverComesOut() {
        other.delaysMs = Map.of(far, 20);
        bothFly();

        fade(ours, 2000);
        fly(1000);

        assertOursCameOutWhole(0);
    }

    @Test
    void whatTheOtherSentBeforeItsAnnouncementWasHeardStaysIn() {
        ours.boot(8, 12);
        fly(1000);
        other.isLost = packet -> nowMs < 1500 && Packets.isAnnouncement(packet, 0, packet.length);
        other.boot(8, 12);
        fly(3000);

        assertOursCameOutWhole(0);
    }

    @Test
    void aDroneThatStartsDuringOurFadeGivesThePictureBack() {
        ours.boot(8, 12);
        fly(1000);
        ours.isFaded = true;
        fly(300);
        other.boot(8, 12);
        fly(3000);
        int leaked = other.heard.size();
        ours.isFaded = false;
        fly(1000);
        fade(ours, 1000);
        fly(1000);

        assertOursCameOutWhole(leaked + 1);
    }

    @Test
    void aDroneThatHasBeenFlyingForLongIsNotTakenForOurReboot() {
        other.isFaded = true;
        other.boot(2, 12);
        ours.boot(8, 12);
        fly(60_000);
        ours.isFaded = true;
        fly(100);
        other.isFaded = false;
        fly(1500);
        ours.isFaded = false;
        fly(1000);

        assertOursCameOutWhole(0);
    }

    @Test
    void ourChangesOfFecTakeOverByTheOthersNextPacket() {
        bothFly();
        int leaked = leaked();
        longestDelayMs = 0;

        for (int change = 0; change < 20; change++) {
            ours.changeFec(4 + change % 5, 12);
            fly(301);
        }

        assertOursCameOutWhole(leaked);
        // Where the other spoke last before the announcement, the key may be either's until its next packet.
        assertThat(longestDelayMs).isLessThan(EVERY_MS);
    }

    @Test
    void aloneOnTheFieldOursIsNeverDelayed() {
        ours.boot(8, 12);
        fly(1000);
        longestDelayMs = 0;

        ours.changeFec(4, 8);
        fly(1003);
        ours.boot(8, 12);
        fly(1000);

        assertThat(bench.out).isEqualTo(ours.heard);
        assertThat(longestDelayMs).isZero();
    }

    @Test
    void ourRebootTakesOverWithTheOthersNextPacket() {
        bothFly();
        int leaked = leaked();
        ours.powerOff();
        fly(20_000);
        longestDelayMs = 0;

        ours.boot(8, 12);
        fly(1000);

        assertOursCameOutWhole(leaked);
        assertThat(longestDelayMs).isLessThan(EVERY_MS);
    }

    @Test
    void theOthersChangesOfFecLetNothingOutEvenWhileOursIsFaded() {
        bothFly();
        int leaked = leaked();
        String id = bench.report().otherDrones().get(0).id();

        for (int change = 0; change < 40; change++) {
            ours.isFaded = change >= 15 && change < 35;
            fly(100);
            other.changeFec(4 + change % 5, 12);
            fly(402);
        }

        assertOursCameOutWhole(leaked);
        assertThat(bench.report().otherDrones())
                .extracting(CombineReport.OtherDrone::id)
                .containsExactly(id);
    }

    @Test
    void theOthersHigherEpochDoesNotShutOursOut() {
        other.epoch = 9;
        bothFly();

        ours.changeFec(4, 8);
        fly(1000);

        assertOursCameOutWhole(MAY_LEAK);
    }

    @Test
    void aSlowSourcesLastFragmentsAreNoSecondDrone() {
        ours.delaysMs = Map.of(far, 700);
        ours.boot(8, 12);
        fly(2000);
        ours.delaysMs = Map.of(far, 700, near, 0);
        ours.changeFec(4, 8);
        fly(3000);

        assertThat(bench.out).isEqualTo(ours.heard);
        assertThat(bench.report().otherDrones()).isEmpty();
    }

    @Test
    void oursComesBackThoughItsFirstPacketsHadWaitedInASocket() {
        ours.boot(8, 12);
        while (nowMs < 900) {
            ours.delaysMs = Map.of(near, 900 - nowMs);
            fly(1);
        }
        ours.delaysMs = Map.of(near, 0);
        fly(5);
        other.boot(8, 12);
        fade(ours, 20);
        fly(3000);

        assertOursCameOutWhole(MAY_LEAK);
        assertThat(bench.report().otherDrones()).hasSize(1);
    }

    @Test
    void theOperatorSwitchesToTheOtherAndBack() {
        bothFly();

        switchDrones();
        fade(other, 1000);
        fly(1000);
        assertThat(bench.out).isEqualTo(other.heard);

        switchDrones();
        fly(1000);
        assertThat(bench.out).isEqualTo(ours.heard);
    }

    private void switchDrones() {
        bench.combiner.switchDrone(Set.of(bench.report().otherDrones().get(0).id()), bench.nowNs);
        bench.out.clear();
        ours.heard.clear();
        other.heard.clear();
    }

    private void bothFly() {
        ours.boot(8, 12);
        fly(2000);
        other.boot(8, 12);
        fly(2000);
    }

    private void fade(Drone drone, int ms) {
        drone.isFaded = true;
        fly(ms);
        drone.isFaded = false;
    }

    private void fly(int ms) {
        for (int end = nowMs + ms; nowMs < end; nowMs++) {
            int before = bench.out.size();
            ours.tick();
            other.tick();
            while (!inFlight.isEmpty() && inFlight.peek().atMs() <= nowMs) {
                inFlight.remove().hear().run();
            }
            bench.pass(1);
            for (int payload : bench.out.subList(before, bench.out.size())) {
                longestDelayMs = Math.max(longestDelayMs, nowMs - payload);
            }
        }
    }

    private int leaked() {
        return (int) bench.out.stream().filter(payload -> payload >= OTHER).count();
    }

    /** Repair may add payloads from the edges of a fade to those that were heard. */
    private void assertOursCameOutWhole(int mayLeak) {
        List<Integer> out =
                bench.out.stream().filter(payload -> payload < OTHER).toList();
        Set<Integer> missing = new TreeSet<>(ours.heard);
        out.forEach(missing::remove);

        assertThat(missing).isEmpty();
        assertThat(out).isSorted().doesNotHaveDuplicates();
        assertThat(leaked()).isLessThanOrEqualTo(mayLeak);
    }
}
