package tributary.device.internal.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tributary.device.internal.mesh.TwinWatch.Twin;
import tributary.device.internal.system.Ipv4;
import tributary.protocol.internal.twin.ReceiverClaim;

class TwinTrackerTest {
    private static final InetAddress ADDRESS = Ipv4.parse("10.223.0.1");
    private static final String OWN_MAC = "02:00:00:00:00:01";
    private static final String COPY_MAC = "02:00:00:00:00:02";
    private static final String SECRET = "the authority's";

    private final TwinTracker own = new TwinTracker(1, 0);
    private final List<byte[]> copysClaims = new ArrayList<>();
    private long nowMs = 60_000;

    @Test
    void theOneThatRanLongerIsTheSeniorOfTwoThatMeetLater() {
        var copy = new TwinTracker(2, 30_000);
        exchange(copy, 2);
        assertThat(own.twins()).containsExactly(new Twin(ADDRESS, COPY_MAC, OWN_MAC, false));
        assertThat(copy.twins()).containsExactly(new Twin(ADDRESS, OWN_MAC, COPY_MAC, true));
    }

    @ParameterizedTest
    @ValueSource(longs = {-1000, -501, -500, -499, 0, 499, 500, 501})
    void ofTwoThatStartTogetherExactlyOneGivesWay(long startedMs) {
        var copy = new TwinTracker(2, startedMs);
        exchange(copy, 3);
        assertThat(own.twins().get(0).senior()).isNotEqualTo(copy.twins().get(0).senior());
    }

    @Test
    void aRecordingOfATwinDoesNotCountThenOrAfterARestart() {
        exchange(new TwinTracker(2, -1000), 5);
        var restarted = new TwinTracker(3, nowMs);
        for (int second = 0; second < 80; second++) {
            nowMs += 1000;
            for (TwinTracker tracker : List.of(own, restarted)) {
                hear(tracker, tracker.nextClaim(OWN_MAC, nowMs).seal(SECRET), OWN_MAC);
                copysClaims.forEach(claim -> hear(tracker, claim, OWN_MAC));
            }
            assertThat(own.twins()).hasSize(second < 5 ? 1 : 0);
            assertThat(restarted.twins()).isEmpty();
        }
    }

    @Test
    void aClaimUnderAnotherSecretOrCutShortDoesNotOpen() {
        exchange(new TwinTracker(2, 0), 1);
        byte[] claim = copysClaims.get(0);
        assertThat(ReceiverClaim.open(claim, "the mesh key")).isEmpty();
        for (int length = 0; length < claim.length; length++) {
            assertThat(ReceiverClaim.open(Arrays.copyOf(claim, length), SECRET)).isEmpty();
        }
    }

    private void exchange(TwinTracker copy, int seconds) {
        for (int second = 0; second < seconds; second++) {
            hear(copy, own.nextClaim(OWN_MAC, nowMs).seal(SECRET), COPY_MAC);
            nowMs += 500;
            byte[] claim = copy.nextClaim(COPY_MAC, nowMs).seal(SECRET);
            copysClaims.add(claim);
            hear(own, claim, OWN_MAC);
            nowMs += 500;
        }
    }

    private void hear(TwinTracker tracker, byte[] datagram, String mac) {
        tracker.onClaim(ReceiverClaim.open(datagram, SECRET).orElseThrow(), ADDRESS, mac, nowMs);
    }
}
