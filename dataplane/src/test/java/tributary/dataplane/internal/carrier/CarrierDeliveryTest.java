package tributary.dataplane.internal.carrier;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tributary.dataplane.internal.carrier.CarrierCounters.Outcome;
import tributary.dataplane.internal.carrier.SimulatedAir.Station;
import tributary.protocol.internal.carrier.CarrierKey;

class CarrierDeliveryTest {
    private static final CarrierKey KEY = new CarrierKey("ados-0123456789", "5a".repeat(32));

    /** 1400 bytes of video under the headers of WFB-ng, the relay link, UDP, IP, Ethernet and batman-adv. */
    private static final int VIDEO_PACKET_BYTES = 1516;

    private static final long AT_8_MBIT_NS = 1_400_000;

    private SimulatedAir air = new SimulatedAir(1500);
    private Station relay;
    private Station receiver;

    CarrierDeliveryTest() {
        meet();
    }

    @ParameterizedTest
    @ValueSource(ints = {1500, 2304})
    void packetsOfEverySizeArriveUnchangedAndInOrder(int mtu) {
        air = new SimulatedAir(mtu);
        meet();
        List<byte[]> sent = IntStream.rangeClosed(CarrierEndpoint.MIN_PACKET_BYTES, CarrierEndpoint.MAX_PACKET_BYTES)
                .mapToObj(bytes -> relay.send(receiver.mac, bytes, bytes))
                .toList();
        relay.send(receiver.mac, 0, CarrierEndpoint.MAX_PACKET_BYTES + 1);
        air.runMs(2000);
        assertSame(receiver.received, sent);
        assertThat(relay.counters.get(Outcome.REFUSED)).isZero();
        assertThat(relay.counters.get(Outcome.RESENT)).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1500, 2304})
    void eightMegabitsCrossATenthOfLossWithinTheReceiversHold(int mtu) {
        air = new SimulatedAir(mtu);
        meet();
        air.loss = 0.1;
        long startNs = air.nowNs;
        List<byte[]> sent = new ArrayList<>();
        for (int number = 0; number < 7000; number++) {
            sent.add(relay.send(receiver.mac, number, VIDEO_PACKET_BYTES));
            air.runNs(AT_8_MBIT_NS);
        }
        air.runMs(500);
        long inTime = IntStream.range(0, receiver.received.size())
                .mapToLong(index -> receiver.receivedNs.get(index)
                        - (startNs + SimulatedAir.numberOf(receiver.received.get(index)) * AT_8_MBIT_NS))
                .filter(delayNs -> delayNs < MILLISECONDS.toNanos(100))
                .count();
        assertThat(sent.size() - inTime).isLessThanOrEqualTo(sent.size() * 3L / 1000);
        List<byte[]> arrived = receiver.received.stream()
                .sorted(Comparator.comparing(SimulatedAir::numberOf))
                .toList();
        assertSame(
                arrived,
                arrived.stream()
                        .map(SimulatedAir::numberOf)
                        .distinct()
                        .map(sent::get)
                        .toList());
        assertThat(relay.counters.get(Outcome.RESENT)).isLessThan(relay.counters.get(Outcome.SENT) / 6);
    }

    @Test
    void aLonePacketThatIsLostIsSentAgain() {
        receiver.isDeaf = true;
        relay.send(receiver.mac, 1, 100);
        air.runMs(5);
        receiver.isDeaf = false;
        air.runMs(25);
        assertThat(receiver.received).hasSize(1);
    }

    @Test
    void aPeerThatHasGoneIsNotTriedForEver() {
        air.stop(receiver);
        relay.send(receiver.mac, 1, 100);
        air.runMs(1000);
        assertThat(relay.counters.get(Outcome.RESENT)).isEqualTo(4);
        assertThat(relay.counters.get(Outcome.ABANDONED)).isOne();
    }

    @Test
    void broadcastsReachAllAndAreSentOnceWhileUnicastsReachOne() {
        Station third = air.start(3, KEY);
        air.runMs(100);
        relay.send(SimulatedAir.EVERYONE, 1, 100);
        relay.send(receiver.mac, 2, 100);
        relay.send("33:33:00:00:00:01", 3, CarrierEndpoint.MAX_PACKET_BYTES);
        air.runMs(100);
        assertThat(receiver.received).map(SimulatedAir::numberOf).containsExactly(1, 2, 3);
        assertThat(third.received).map(SimulatedAir::numberOf).containsExactly(1, 3);
        assertThat(relay.counters.get(Outcome.RESENT)).isZero();
    }

    @Test
    void smallPacketsShareFramesAndALoneOneDoesNotWait() {
        long sentBefore = relay.counters.get(Outcome.SENT);
        for (int number = 0; number < 1000; number++) {
            relay.send(receiver.mac, number, 80);
            air.runNs(40_000);
        }
        air.runMs(50);
        assertThat(receiver.received).hasSize(1000);
        assertThat(relay.counters.get(Outcome.SENT) - sentBefore).isLessThan(200);

        long sentNs = air.nowNs;
        relay.send(receiver.mac, 0, 80);
        air.runMs(1);
        assertThat(receiver.receivedNs.get(1000) - sentNs).isLessThan(SimulatedAir.MCS_3.airtimeNs(200));
    }

    @Test
    void aKeyframeNeverOverfillsTheDriver() {
        IntStream.range(0, 200).forEach(number -> relay.send(receiver.mac, number, VIDEO_PACKET_BYTES));
        air.runMs(500);
        assertThat(receiver.received).hasSize(200);
        assertThat(relay.mostFramesInTheDriver).isBetween(8, 32);
    }

    private void meet() {
        relay = air.start(1, KEY);
        receiver = air.start(2, KEY);
        air.runMs(100);
    }

    private static void assertSame(List<byte[]> actual, List<byte[]> expected) {
        assertThat(actual.toArray(byte[][]::new)).isDeepEqualTo(expected.toArray(byte[][]::new));
    }
}
