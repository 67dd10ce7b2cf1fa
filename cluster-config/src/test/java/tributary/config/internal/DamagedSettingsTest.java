package tributary.config.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedSettingsTest {
    @TempDir
    Path home;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "\0\0\0\0",
                "{\"version\": 1, \"settings\": {\"drone-cha",
                "{\"version\": 1}",
                "{\"version\": 1, \"settings\": {\"drone-chaFnel\": 161}}",
                "{\"version\": 1, \"settings\": {\"drone-channel\": 961}}"
            })
    void theConfigFileStandsAndTheDamagedFileIsKept(String content) throws IOException {
        Files.writeString(home.resolve("tributary.conf"), "drone-channel = 153");
        Path file = Files.writeString(home.resolve("settings.json"), content);

        Settings settings = load();
        assertThat(StationSettings.read(settings).droneChannel()).isEqualTo(153);
        assertThat(settings.damage().orElseThrow().text()).contains(file.toString());
        assertThat(file).as("loading changes nothing, for the doctor").exists();

        settings.change(Map.of("link-id", 5));
        assertThat(Files.readString(home.resolve("settings.json.damaged"))).isEqualTo(content);
        assertThat(load().damage()).isEmpty();
        assertThat(StationSettings.read(load()).linkId()).isEqualTo(5);
    }

    private Settings load() {
        return Settings.load(Map.of("home", home.toString()));
    }
}
