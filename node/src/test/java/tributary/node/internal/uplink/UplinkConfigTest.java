package tributary.node.internal.uplink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tributary.config.internal.Settings;
import tributary.config.internal.SettingsException;
import tributary.protocol.internal.air.Modulation;
import tributary.protocol.wfb.ChannelId;

class UplinkConfigTest {
    @TempDir
    Path home;

    @Test
    void theDefaultsAreOffAndSuitAStockDrone() throws IOException {
        Settings settings = settingsOf("link-id = 5");
        UplinkConfig config = UplinkConfig.read(settings);

        assertThat(settings.bool(UplinkConfig.ENABLED)).isFalse();
        assertThat(config.sending().modulation()).isEqualTo(new Modulation(1, 20, false, false, false));
        assertThat(config.sending().mavlink().channelId()).isEqualTo(ChannelId.of(5, 144));
        assertThat(config.sending().tunnel().channelId()).isEqualTo(ChannelId.of(5, 160));
        assertThat(config.tunnelAddress().orElseThrow()).hasToString("10.5.0.1/24");
    }

    @Test
    void theUplinkMayHaveALinkIdOfItsOwnAndNoInterface() throws IOException {
        UplinkConfig config = UplinkConfig.read(
                settingsOf("link-id = 257, uplink { link_id = 256, mavlink-port = 3 }, tunnel.enabled = off"));

        assertThat(config.sending().mavlink().channelId()).isEqualTo(ChannelId.of(256, 3));
        assertThat(config.tunnelAddress()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            uplink.mcs            | 8             | from 0 to 7
            uplink.width          | 80            | 20 or 40
            uplink.copies         | 0             | from 1 to 4
            tunnel.up-port        | 144           | the same radio port
            tunnel.address        | 10.5.0.1      | such as 10.5.0.1/24
            tunnel.address        | 10.5.0.1/0    | from 8 to 31
            tunnel.address        | drone/24      | not an IPv4 address
            tunnel.address        | 127.0.0.1/8   | cannot be the address
            """)
    void aBadValueIsNamedWithItsKey(String key, String value, String reason) {
        assertThatThrownBy(() -> UplinkConfig.read(settingsOf(key + " = \"" + value + "\"")))
                .isInstanceOf(SettingsException.class)
                .hasMessageContainingAll(key, reason);
    }

    private Settings settingsOf(String text) throws IOException {
        Files.writeString(home.resolve("tributary.conf"), text);
        return Settings.load(Map.of("home", home.toString()));
    }
}
