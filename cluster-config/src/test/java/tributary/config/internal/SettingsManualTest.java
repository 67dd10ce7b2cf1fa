package tributary.config.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SettingsManualTest {
    @Test
    void everySettingIsInTheManual() throws IOException {
        String manual = Files.readString(Path.of("../docs/config.md"));

        assertThat(keys("", ConfigFactory.defaultReference().getObject("tributary")))
                .contains("home", "api.https.key")
                .filteredOn(key -> !manual.contains("`" + key + "`"))
                .as("the settings that docs/config.md lacks")
                .isEmpty();
    }

    private static Stream<String> keys(String prefix, ConfigObject section) {
        return section.entrySet().stream().flatMap(entry -> {
            String key = prefix + SettingKeys.canonical(entry.getKey());
            return entry.getValue() instanceof ConfigObject inner && !inner.isEmpty()
                    ? keys(key + ".", inner)
                    : Stream.of(key);
        });
    }
}
