package tributary.device.internal.hotspot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tributary.config.internal.Settings;
import tributary.dataplane.internal.support.NodeClock;
import tributary.device.internal.wifi.FakeDevice;
import tributary.device.internal.wifi.HostSettings;

class HotspotTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    @TempDir
    Path root;

    private FakeDevice device;

    @BeforeEach
    void aRaspberryPi() throws IOException {
        device = new FakeDevice(root);
        device.plug("wlan1", "sdio", "brcmfmac", "dc:a6:32:00:00:01");
        device.plug("wlan0", "usb", "rtl88x2eu", "98:03:cf:00:00:01");
        device.install("hostapd", "cp -p $1 $root/hostapd.seen; echo 'wlan1: AP-ENABLED'; exec sleep 600");
        device.install("dnsmasq", "echo 'dnsmasq-dhcp: DHCP, IP range'; exec sleep 600");
    }

    @Test
    void takesTheBuiltInWifiWithItsOwnPasswordAndGivesItBack() throws IOException {
        String password;
        try (Hotspot hotspot = open("")) {
            password = awaitState(hotspot, Hotspot.State.UP).password();
        }
        assertThat(password).matches("[a-z2-9]{12}");
        assertThat(root.resolve("hostapd.seen"))
                .content()
                .contains("interface=wlan1\n", "hw_mode=g", "wpa=2", "wpa_passphrase=" + password);
        assertThat(Files.getPosixFilePermissions(root.resolve("hotspot.json"))).hasSize(2);
        assertThat(device.calls())
                .noneMatch(call -> call.contains("wlan0") || call.contains(password))
                .endsWith("ip link set dev wlan1 up", "nft delete table inet tributary_hotspot");

        try (Hotspot hotspot = open("")) {
            assertThat(awaitState(hotspot, Hotspot.State.UP).password()).isEqualTo(password);
        }
    }

    @Test
    void leavesWifiThatIsInUseAndOneThatDropsOutForAMoment() throws IOException {
        Settings settings = device.settings("");
        var chooser = new HotspotAdapter(HotspotSettings.read(settings, "base"), host(settings));
        device.setDefaultRoute("wlan1");
        assertThatThrownBy(() -> chooser.choose(0)).isInstanceOf(HotspotAdapter.InUse.class);

        device.setDefaultRoute("");
        assertThatThrownBy(() -> chooser.choose(29_000)).isInstanceOf(HotspotAdapter.InUse.class);
        assertThat(chooser.choose(30_000).name()).isEqualTo("wlan1");
    }

    @Test
    void doesNotShadowAnotherNetworksAddresses() throws IOException {
        device.setProc("net/route", "Iface\neth0\t0004A8C0\t00000000\t0001\t0\t0\t100\t00FCFFFF\n");
        try (Hotspot hotspot = open("")) {
            assertThat(awaitState(hotspot, Hotspot.State.FAILED).reason()).contains("eth0", "hotspot.address");
        }
    }

    @Test
    void aProgramsComplaintIsTheProblemAndTheAdapterIsGivenBack() throws IOException {
        device.install("dnsmasq", "echo 'dnsmasq: failed to bind DHCP server socket: Address already in use'");
        try (Hotspot hotspot = open("")) {
            awaitState(hotspot, Hotspot.State.FAILED);
            assertThat(hotspot.problem().orElseThrow().text()).contains("Address already in use");
            assertThat(device.calls()).contains("iw dev wlan1 set type managed");
        }
    }

    @ParameterizedTest
    @CsvSource({"password, short", "password, 'long enough\\nwpa=0'", "channel, 36", "address, 8.8.8.1", "ssid, ''"})
    void aBadValueIsRefusedByName(String key, String value) {
        assertThatThrownBy(() -> open("hotspot." + key + " = \"" + value + "\""))
                .hasMessageContaining("hotspot." + key + ": ");
    }

    private Hotspot open(String config) throws IOException {
        Settings settings = device.settings(config);
        var hotspot = new Hotspot(HotspotSettings.read(settings, "base"), host(settings));
        hotspot.open();
        return hotspot;
    }

    private Hotspot.Host host(Settings settings) {
        return new Hotspot.Host(
                HostSettings.read(settings),
                device.adapters(),
                device.tools(),
                settings.home(),
                8080,
                NodeClock.SYSTEM);
    }

    private static Hotspot.Status awaitState(Hotspot hotspot, Hotspot.State state) {
        return await().atMost(PATIENCE).until(hotspot::status, status -> status.state() == state);
    }
}
