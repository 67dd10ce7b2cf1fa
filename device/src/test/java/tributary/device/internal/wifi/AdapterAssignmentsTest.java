package tributary.device.internal.wifi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tributary.config.internal.Settings;
import tributary.config.internal.StationSettings;

class AdapterAssignmentsTest {
    private static final String BUILT_IN = "dc:a6:32:00:00:01";
    private static final String FIRST = "98:03:cf:00:00:01";
    private static final String SECOND = "98:03:cf:00:00:02";

    private FakeDevice device;
    private DroneRadios radios;
    private boolean meshInUse;

    @BeforeEach
    void theReferenceKit(@TempDir Path root) throws IOException {
        device = new FakeDevice(root);
        device.actAsDriver();
        device.plug("wlan0", "sdio", "brcmfmac", BUILT_IN);
        device.plug("wlan1", "usb", "rtl88x2eu", FIRST);
        device.plug("wlan2", "usb", "rtl88x2eu", SECOND);
    }

    @AfterEach
    void stop() {
        radios.close();
    }

    @Test
    void givingTheMeshAnotherAdapterSwapsTheTwoAndRadiosByNamePassToAuto() throws IOException {
        String config = "radio = [\"monitor:wlan1\", \"udp:5700\"]";
        AdapterAssignments assignments = start(config);
        assertThat(uses(assignments.list())).containsExactly("wlan0 NONE", "wlan1 DRONE", "wlan2 MESH");

        assertThat(uses(assignments.assign(FIRST, AdapterUse.MESH)))
                .containsExactly("wlan0 NONE", "wlan1 MESH", "wlan2 DRONE");

        radios.close();
        assertThat(start(config).host().radios()).hasToString("[udp:5700, monitor:" + SECOND + "]");
    }

    @Test
    void aMissingAdapterIsListedUntilItIsGivenNoUse() throws IOException {
        AdapterAssignments assignments = start("radio = auto, mesh = ip");
        device.unplug("wlan2");
        assertThat(uses(assignments.list())).contains("null DRONE");

        assertThat(uses(assignments.assign(SECOND, AdapterUse.NONE))).containsExactly("wlan0 NONE", "wlan1 DRONE");
        assertThat(radios.names()).containsExactly("wlan1");
    }

    @Test
    void refusesAnAdapterThatCannotMonitorAndTheOneThatTheMeshIsUsing() throws IOException {
        AdapterAssignments assignments = start("radio = auto");
        meshInUse = true;

        assertThatThrownBy(() -> assignments.assign(BUILT_IN, AdapterUse.DRONE))
                .hasMessageContaining("no monitor mode");
        assertThatThrownBy(() -> assignments.assign(SECOND, AdapterUse.DRONE)).hasMessageContaining("direct role");
        assertThatThrownBy(assignments::pickAfresh).hasMessageContaining("direct role");
    }

    private AdapterAssignments start(String config) throws IOException {
        Settings settings = device.settings(config);
        HostSettings host = HostSettings.read(settings);
        radios = new DroneRadios(
                host, device.adapters(), device.tools(), StationSettings.read(settings), captured -> {});
        return new AdapterAssignments(settings, host, radios, device.adapters(), device.tools(), () -> meshInUse);
    }

    private static List<String> uses(AdapterAssignments.AdapterList list) {
        return list.adapters().stream()
                .map(adapter -> adapter.name() + " " + adapter.use())
                .toList();
    }
}
