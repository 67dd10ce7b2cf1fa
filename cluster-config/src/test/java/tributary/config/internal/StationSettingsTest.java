package tributary.config.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StationSettingsTest {
    @TempDir
    Path home;

    @Test
    void theDefaultsAreTheOnesThatOperatorsKnow() throws IOException {
        StationSettings settings = read("");

        assertThat(settings.linkId()).isEqualTo(7669206);
        assertThat(settings.droneChannel()).isEqualTo(149);
        assertThat(settings.meshChannel()).isEqualTo(36);
        assertThat(settings.maxHold()).isEqualTo(Duration.ofMillis(100));
        assertThat(settings.acceptLocalNic()).isTrue();
        assertThat(settings.stockForwarders()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "drone-channel = 20",
                "drone-channel = 7000",
                "mesh-channel = 5180",
                "channel-width = 30",
                "radio = \"monitor:00:11:22:33:44\"",
                "mesh-carrier = wifi",
                "max-hold = 2s",
                "link-id = 16777216",
                "stock-forwarders = [relay.example]",
                "stock-forwarders = [\"10.0.0.256\"]",
                "radio = [\"udp:5700\", \"udp:5700\"]",
                "cluster.receiver = \"10.0.0.1:5800\""
            })
    void aBadValueIsRefusedWithItsKey(String line) {
        assertThatThrownBy(() -> read(line))
                .isInstanceOf(SettingsException.class)
                .hasMessageContaining(line.substring(0, line.indexOf(' ')));
    }

    @ParameterizedTest
    @CsvSource({"5745, 149, 40, HT40+", "2484, 14, 10mhz, 10MHz", "5080, 5080, ht40-, HT40-", "165, 165, 160, 160MHz"})
    void takesChannelsAndWidthsAsWfbNgWritesThem(String channel, int meant, String width, String forIw)
            throws IOException {
        StationSettings settings = read("drone-channel = " + channel + "\nchannel-width = " + width);

        assertThat(settings.droneChannel()).isEqualTo(meant);
        assertThat(settings.channelWidth()).hasToString(forIw);
    }

    private StationSettings read(String config) throws IOException {
        Files.writeString(home.resolve("tributary.conf"), config);
        return StationSettings.read(Settings.load(Map.of("home", home.toString())));
    }
}
