package tributary.actors.internal.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static tributary.actors.internal.gateway.GatewayPolicy.LEAD_MS;
import static tributary.actors.internal.gateway.GatewayPolicy.MARGIN_TQ;

import java.util.List;
import org.junit.jupiter.api.Test;
import tributary.device.internal.mesh.MeshTables.Gateway;

class GatewayPolicyTest {
    private static final String A = "02:00:00:00:00:0a";
    private static final String B = "02:00:00:00:00:0b";
    private static final Gateway OWN = new Gateway("02:00:00:00:00:01", 100, 100, 1, false, true, "self");

    private final GatewayPolicy policy = new GatewayPolicy();
    private GatewayPreference preference = GatewayPreference.AUTO;

    @Test
    void takesTheBestTq() {
        assertThat(chosenAt(0, gateway(A, 100), gateway(B, 101))).isEqualTo(B);
    }

    @Test
    void staysWhileARivalIsOnlyALittleBetter() {
        chosenAt(0, gateway(A, 200));
        assertThat(chosenAt(10 * LEAD_MS, gateway(A, 200), gateway(B, 200 + MARGIN_TQ - 1)))
                .isEqualTo(A);
    }

    @Test
    void switchesOnlyAfterAnUnbrokenLead() {
        chosenAt(0, gateway(A, 200));
        assertThat(chosenAt(LEAD_MS - 1, gateway(A, 200), gateway(B, 255))).isEqualTo(A);
        chosenAt(LEAD_MS, gateway(A, 255), gateway(B, 255));
        assertThat(chosenAt(2 * LEAD_MS - 1, gateway(A, 200), gateway(B, 255))).isEqualTo(A);
        assertThat(chosenAt(2 * LEAD_MS, gateway(A, 200), gateway(B, 255))).isEqualTo(B);
    }

    @Test
    void leavesADeadGatewayAtOnce() {
        chosenAt(0, gateway(A, 255), gateway(B, 10));
        assertThat(chosenAt(1, gateway(B, 10))).isEqualTo(B);
        assertThat(chosenAt(2)).isEqualTo("none");
    }

    @Test
    void prefersItsOwnInternet() {
        chosenAt(0, gateway(A, 255));
        assertThat(chosenAt(1, gateway(A, 255), OWN)).isEqualTo(OWN.mac());
    }

    @Test
    void aPinWinsFallsBackWhileItsGatewayIsDeadAndReturnsWithIt() {
        preference = GatewayPreference.pinned("02-00-00-00-00-0B");
        assertThat(chosenAt(0, OWN, gateway(A, 255), gateway(B, 10))).isEqualTo(B);
        assertThat(chosenAt(1, gateway(A, 255))).isEqualTo(A);
        assertThat(chosenAt(2, gateway(A, 255), gateway(B, 10))).isEqualTo(B);
    }

    @Test
    void offChoosesNone() {
        preference = GatewayPreference.OFF;
        assertThat(chosenAt(0, OWN, gateway(A, 255))).isEqualTo("none");
    }

    private String chosenAt(long nowMs, Gateway... live) {
        return policy.choose(List.of(live), preference, nowMs).map(Gateway::mac).orElse("none");
    }

    private static Gateway gateway(String mac, int tq) {
        return new Gateway(mac, 2000, 10_000, tq, false, false, null);
    }
}
