package tributary.device.internal.wifi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MonitorRadiosTest {
    @Test
    void tunesEachAdapterWhenItAppearsAndWhenTheChannelChanges(@TempDir Path root) throws IOException {
        var device = new FakeDevice(root);
        device.install("iw", "[ $4 != monitor ] || echo 803 >$root/sys/class/net/$2/type");
        device.set("tun0", "type", "803");
        try (var radios = new MonitorRadios(
                List.of("tun0", "wlan1"), "HT20", Optional.empty(), device.adapters(), device.tools())) {
            radios.tune(149);
            for (int plugging = 0; plugging < 2; plugging++) {
                device.plug("wlan1", "usb");
                await().untilAsserted(() -> assertThat(device.calls())
                        .endsWith(
                                "ip link set dev wlan1 down",
                                "iw dev wlan1 set monitor otherbss",
                                "ip link set dev wlan1 up",
                                "iw dev wlan1 set channel 149 HT20"));
                assertThat(device.calls()).noneMatch(call -> call.contains("tun0"));
                device.forgetCalls();
            }
            radios.tune(161);
            await().untilAsserted(
                            () -> assertThat(device.calls()).containsExactly("iw dev wlan1 set channel 161 HT20"));
        }
    }
}
