package tributary.device.internal.batman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tributary.device.internal.wifi.FakeDevice.sample;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import tributary.device.internal.mesh.MeshTables;
import tributary.device.internal.mesh.MeshTables.Gateway;
import tributary.device.internal.mesh.MeshTables.Neighbor;
import tributary.device.internal.mesh.MeshTables.Route;
import tributary.device.internal.system.Ipv4;
import tributary.device.internal.system.KernelRoutes;
import tributary.device.internal.wifi.Phy;

/** The parsers, on what batctl 2023.0 and iw really printed. */
class ToolOutputTest {
    private static final String ONE = "02:00:00:00:01:00";
    private static final String TWO = "02:00:00:00:02:00";

    @Test
    void batmanIvTakesTqFromTheBestRoute() throws IOException {
        MeshTables tables = tables("iv-client");
        assertThat(tables.neighbors())
                .containsExactly(
                        new Neighbor(ONE, "wlan0", 255, 788, null, null),
                        new Neighbor(TWO, "wlan0", 255, 368, null, null));
        assertThat(tables.routes())
                .containsExactly(new Route(ONE, ONE, 255, null, null), new Route(TWO, TWO, 255, null, null));
        assertThat(tables.gateways()).contains(new Gateway(TWO, 5_000, 50_000, 255, false, false, null));
    }

    @Test
    void batmanVGivesTheSameTqInBothOfItsUnits() throws IOException {
        MeshTables tables = tables("v-client");
        assertThat(tables.neighbors()).extracting(Neighbor::throughputKbps).containsExactly(36_400, 58_100);
        assertThat(tables.neighbors()).extracting(Neighbor::tq).containsExactly(218, 235);
        assertThat(tables.routes()).extracting(Route::tq).containsExactly(218, 235);
        assertThat(tables.gateways()).extracting(Gateway::tq).containsExactly(235, 218);
    }

    @Test
    void aLoneNodeHasEmptyTables() throws IOException {
        assertThat(tables("iv-no-neighbours")).isEqualTo(MeshTables.EMPTY);
    }

    @Test
    void aNeighbourLongSilentIsGone() throws IOException {
        String neighbors = sample("iv-client/neighbors_json.json").replace(":368", ":36800");
        assertThat(BatmanTables.parse(neighbors, "[]", "[]").neighbors())
                .extracting(Neighbor::mac)
                .containsExactly(ONE);
    }

    @Test
    void aPhyTellsItsModesAndWhereItMaySend() throws IOException {
        Phy phy = Phy.parse(sample("iw-phy.txt"));
        assertThat(phy.modes()).contains("monitor", "mesh point", "IBSS").hasSize(10);
        assertThat(phy.twoMeshes()).isTrue();
        assertThat(phy.sendingMhz(36)).isEqualTo(5180);
        assertThat(phy.sendingMhz(1)).isEqualTo(2412);
        assertThat(phy.sendingFrequencies()).startsWith(5180).doesNotContain(5260, 5845, 2467);
        assertThatThrownBy(() -> phy.sendingMhz(52)).hasMessageContainingAll("channel 52", "country", "36, 40");
    }

    @Test
    void aScanFindsOnlyThePairingMesh() throws IOException {
        String other = sample("iw-scan-unpaired.txt");
        String pairing = other.replace("dronemesh", "ados-pair").replace("freq: 5180", "freq: 5745.0");
        assertThat(PairingMesh.frequencyIn(other)).isEmpty();
        assertThat(PairingMesh.frequencyIn(other + pairing + other)).hasValue(5745);
    }

    @Test
    void theProbeIsRoutedPastTheMesh() {
        KernelRoutes routes = KernelRoutes.parse("""
                Iface Destination Gateway Flags RefCnt Use Metric Mask MTU Window IRTT
                bat0 00000000 0200DF0A 0003 0 0 0 00000000 0 0 0
                eth0 00000000 0101A8C0 0003 0 0 100 00000000 0 0 0
                wwan0 00000000 00000000 0001 0 0 700 00000000 0 0 0
                usb0 000200C0 00000000 0001 0 0 0 00FFFFFF 0 0 0
                """);
        assertThat(routes.defaultVia(Ipv4.parse("10.223.0.2"))).isPresent();
        assertThat(routes.defaultVia(Ipv4.parse("192.168.1.1"))).isEmpty();
        assertThat(routes.routeTo(Ipv4.parse("198.51.100.1"), "bat0").map(KernelRoutes.Entry::device))
                .contains("eth0");
        assertThat(routes.routeTo(Ipv4.parse("192.0.2.9"), "bat0").map(KernelRoutes.Entry::device))
                .contains("usb0");
    }

    private static MeshTables tables(String node) throws IOException {
        return BatmanTables.parse(
                sample(node + "/neighbors_json.json"),
                sample(node + "/originators_json.json"),
                sample(node + "/gateways_json.json"));
    }
}
