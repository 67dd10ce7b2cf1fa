package tributary.protocol.internal.beacon;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tributary.protocol.internal.beacon.BeaconMessage.Answer;
import tributary.protocol.internal.beacon.BeaconMessage.Beacon;

class BeaconFormatTest {
    private static final String KEY = "11".repeat(32);
    private static final Map<String, String> KEYS = Map.of("ridge", KEY);
    private static final Member RIDGE = new Member("ridge", "02:00:00:00:01:ff", true, 10_000, 2_000, 250);
    private static final Beacon BEACON = new Beacon(-7, Long.MAX_VALUE, RIDGE);

    @Test
    void bothMessagesSurviveTheTrip() {
        var answer = new Answer("ridge", 5, 6, RIDGE.mac(), "auto", List.of(RIDGE, RIDGE.withGateway(false)));
        assertThat(BeaconFormat.open(BeaconFormat.seal(BEACON, KEY), KEYS)).contains(BEACON);
        assertThat(BeaconFormat.open(BeaconFormat.seal(answer, KEY), KEYS)).contains(answer);
    }

    @Test
    void anotherKeyOrAnUnknownRelayIsRefused() {
        assertThat(BeaconFormat.open(BeaconFormat.seal(BEACON, "22".repeat(32)), KEYS))
                .isEmpty();
        assertThat(BeaconFormat.open(BeaconFormat.seal(BEACON, KEY), Map.of("valley", KEY)))
                .isEmpty();
    }

    @Test
    void everyAlteredOrTruncatedDatagramIsRefused() {
        byte[] whole = BeaconFormat.seal(BEACON, KEY);
        for (int at = 0; at < whole.length; at++) {
            byte[] altered = whole.clone();
            altered[at] ^= 3;
            assertThat(BeaconFormat.open(altered, KEYS)).isEmpty();
            assertThat(BeaconFormat.open(Arrays.copyOf(whole, at), KEYS)).isEmpty();
        }
    }
}
