package tributary.node.internal.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tributary.actors.internal.gateway.GatewayPreference;
import tributary.config.internal.Settings;
import tributary.device.internal.routing.GatewaySettings;
import tributary.device.internal.wifi.FakeDevice;
import tributary.device.internal.wifi.HostSettings;
import tributary.node.internal.mesh.PreferenceFile;

class HostSettingsTest {
    @TempDir
    Path home;

    @Test
    void onAnIpNetworkNothingIsProbedOrRoutedUnasked() throws IOException {
        Settings defaults = new FakeDevice(home).settings("");
        assertThat(GatewaySettings.read(defaults, false).probe()).isEmpty();
        assertThat(GatewaySettings.read(defaults, false).manageRoutes()).isFalse();
        assertThat(GatewaySettings.read(defaults, true).probe()).isPresent();
        assertThat(GatewaySettings.read(defaults, true).manageRoutes()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"force_on, true", "force_off, false"})
    void aForcedUplinkIsNotProbed(String mode, boolean offered) throws IOException {
        var gateway = GatewaySettings.read(new FakeDevice(home).settings("cloud_uplink = " + mode), true);
        assertThat(gateway.alwaysOffered()).isEqualTo(offered);
        assertThat(gateway.probe()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "country, USA",
        "channel-width, HT80",
        "tx-power, 3000",
        "adapters, wlan1",
        "adapters.wlan1, 161",
        "batman.subnet, 10.1.2.0/24",
        "batman.algorithm, OLSR",
        "batman.adapter, wlan1",
        "gateway.probe, localhost:443",
        "gateway.probe, 127.0.0.1:70000",
        "gateway.manage-routes, maybe",
        "cloud_uplink, yes"
    })
    void aBadValueIsRefusedByName(String key, String value) throws IOException {
        Settings settings =
                new FakeDevice(home).settings("radio = [\"monitor:wlan1\"]\n" + key + " = \"" + value + "\"");
        assertThatThrownBy(() -> GatewaySettings.read(
                        settings, HostSettings.read(settings).batman()))
                .hasMessageContaining(key + ": ");
    }

    @Test
    void theProfileKeepsOtherProgramsLines() throws IOException {
        Path file = Files.writeString(home.resolve("profile.conf"), "mesh_capable: false\nprofile: ground-station\n");
        HostFeature.writeProfile(file, true);
        assertThat(file).hasContent("profile: ground-station\nmesh_capable: true\n");
    }

    @Test
    void aDamagedPinMeansAuto() throws IOException {
        var stored = new PreferenceFile(home.resolve("gateway.json"));
        stored.write(GatewayPreference.pinned("AA:BB:CC:DD:EE:01"));
        assertThat(stored.read().pinnedMac()).contains("aa:bb:cc:dd:ee:01");
        Files.writeString(stored.file(), "{\"version\":1,\"mo");
        assertThat(stored.read()).isEqualTo(GatewayPreference.AUTO);
    }
}
