package tributary.dataplane.internal.carrier;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tributary.dataplane.internal.carrier.CarrierCounters.Outcome;
import tributary.dataplane.internal.carrier.SimulatedAir.Station;
import tributary.protocol.internal.carrier.CarrierKey;

/** What is let in, and what is not. */
class CarrierAdmissionTest {
    private static final String MESH_ID = "ados-0123456789";
    private static final CarrierKey KEY = new CarrierKey(MESH_ID, "5a".repeat(32));

    private final SimulatedAir air = new SimulatedAir(1500);
    private final Station relay = air.start(1, KEY);
    private final Station receiver = air.start(2, KEY);
    private List<byte[]> earlierFrames = List.of();

    @BeforeEach
    void recordAFlight() {
        air.runMs(100);
        for (int number = 0; number < 600; number++) {
            relay.send(number % 10 == 0 ? SimulatedAir.EVERYONE : receiver.mac, number, 1500);
        }
        air.runMs(1000);
        assertThat(receiver.received).hasSize(600);
        receiver.received.clear();
        earlierFrames = List.copyOf(air.recording);
    }

    @Test
    void aReplayToARunningNodeGivesNothing() {
        replayTo(receiver);
        assertThat(receiver.received).isEmpty();
        assertThat(receiver.counters.get(Outcome.DUPLICATE)).isGreaterThan(600);
    }

    @Test
    void aReplayToARestartedNodeGivesNothingWhetherTheSenderIsGoneOrStillThere() {
        air.stop(receiver);
        Station restarted = air.start(2, KEY);
        replayTo(restarted);
        replayTo(restarted);
        assertThat(restarted.received).isEmpty();
        assertCarries(relay, restarted);

        air.stop(relay);
        air.stop(restarted);
        Station alone = air.start(2, KEY);
        replayTo(alone);
        assertThat(alone.received).isEmpty();
        assertThat(alone.counters.get(Outcome.UNVERIFIED)).isGreaterThan(600);
    }

    @Test
    void framesThatWereMissedCannotBeBroughtMuchLater() {
        receiver.isDeaf = true;
        relay.send(receiver.mac, 1, 100);
        air.runMs(11_000);
        receiver.isDeaf = false;
        earlierFrames = List.copyOf(air.recording);
        replayTo(receiver);
        assertThat(receiver.received).isEmpty();
        assertCarries(relay, receiver);
    }

    @Test
    void aRestartedSenderAndItsCloneAreLetInAtOnceUnderKeysOfTheirOwn() {
        air.stop(relay);
        air.recording.clear();
        Station restarted = air.start(1, KEY);
        Station clone = air.start(1, KEY);
        air.runMs(100);
        // Each one's first frame has the same body, MAC and counter.
        assertThat(List.of(tagOf(earlierFrames.get(0)), tagOf(air.recording.get(0)), tagOf(air.recording.get(1))))
                .doesNotHaveDuplicates();
        assertCarries(restarted, receiver);
        assertCarries(clone, receiver);
    }

    @Test
    void aWrongKeyOrAnotherMeshNeitherGivesNorGets() {
        Station wrongKey = air.start(3, new CarrierKey(MESH_ID, "5b".repeat(32)));
        Station otherMesh = air.start(4, new CarrierKey("ados-other", "5a".repeat(32)));
        Station unpaired = air.start(5, CarrierKey.PAIRING);
        air.runMs(2000);
        List.of(relay, wrongKey, otherMesh, unpaired).forEach(sender -> sender.send(SimulatedAir.EVERYONE, 1, 100));
        air.runMs(2000);
        assertThat(receiver.received).hasSize(1);
        assertThat(List.of(relay, wrongKey, otherMesh, unpaired)).allMatch(station -> station.received.isEmpty());
        assertThat(receiver.counters.get(Outcome.WRONG_KEY)).isPositive();
    }

    @Test
    void aFrameWithAnyBitOfItsSenderOrBodyChangedGivesNothingAndIsEncrypted() {
        receiver.isDeaf = true;
        byte[] packet = relay.send(SimulatedAir.EVERYONE, 1, 100);
        air.runMs(2);
        receiver.isDeaf = false;
        byte[] frame = air.recording.get(air.recording.size() - 1);
        assertThat(text(frame)).doesNotContain(text(packet).substring(50, 58));
        int header = frame[2];
        for (int bit = (header + 10) * 8; bit < frame.length * 8; bit++) {
            boolean isSequenceControl = (bit / 8 - header) / 2 == 11;
            if (!isSequenceControl) {
                byte[] changed = frame.clone();
                changed[bit / 8] ^= (byte) (1 << bit % 8);
                receiver.hear(changed);
            }
        }
        assertThat(receiver.received).isEmpty();
        receiver.hear(frame);
        assertThat(receiver.received).containsExactly(packet);
    }

    @Test
    void replaysOfManyOldSessionsPushOutNoPeerAndKeepOutNoNewOne() {
        var past = new SimulatedAir(1500);
        past.start(9, CarrierKey.PAIRING);
        for (int run = 0; run < 200; run++) {
            Station old = past.start(7, KEY);
            past.runMs(1);
            past.stop(old);
        }
        for (byte[] frame : past.recording) {
            receiver.hear(frame);
            air.runMs(20);
        }
        assertThat(receiver.counters.get(Outcome.UNVERIFIED)).isGreaterThan(128);
        assertCarries(relay, receiver);
        Station newcomer = air.start(3, KEY);
        air.runMs(100);
        assertCarries(newcomer, receiver);
    }

    private void replayTo(Station station) {
        for (byte[] frame : earlierFrames) {
            station.hear(frame);
            air.runNs(500_000);
        }
    }

    private void assertCarries(Station sender, Station hearer) {
        hearer.received.clear();
        byte[] packet = sender.send(hearer.mac, 1, 100);
        air.runMs(50);
        assertThat(hearer.received).containsExactly(packet);
    }

    private static String tagOf(byte[] frame) {
        return text(frame).substring(frame.length - 16);
    }

    private static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }
}
