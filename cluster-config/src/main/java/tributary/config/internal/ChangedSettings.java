package tributary.config.internal;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.slf4j.LoggerFactory;

/** The file of settings changed while the node ran, kept apart so that the user's own file is never rewritten. */
final class ChangedSettings {
    private static final int VERSION = 1;

    private ChangedSettings() {}

    static Config read(Path file) {
        if (!Files.exists(file)) {
            return ConfigFactory.empty();
        }
        ConfigObject stored = ConfigFile.read(file).root();
        if (!Integer.valueOf(VERSION).equals(stored.unwrapped().get("version"))
                || !(stored.get("settings") instanceof ConfigObject settings)) {
            throw new SettingsException(file + " is damaged");
        }
        return settings.toConfig();
    }

    /** Such a file is whole, so it is not set aside. */
    static boolean isFromLaterRelease(Path file) {
        try {
            return ConfigFile.read(file).root().unwrapped().get("version") instanceof Integer found && found > VERSION;
        } catch (SettingsException damaged) {
            return false;
        }
    }

    /** Where a file that cannot be used is kept. */
    static Path asideOf(Path file) {
        return file.resolveSibling(file.getFileName() + ".damaged");
    }

    /** Someone who edits the config file would otherwise wonder why nothing happens. */
    static void warnOfOverrides(Config changed, Config written) {
        for (Map.Entry<String, ConfigValue> entry : written.entrySet()) {
            String key = entry.getKey();
            if (changed.hasPath(key) && !changed.getValue(key).equals(entry.getValue())) {
                LoggerFactory.getLogger(Settings.class)
                        .warn(
                                "{}: {} is overridden by a change made in the console or the API ({})",
                                SettingKeys.describe(entry.getValue().origin()),
                                key,
                                SettingKeys.describe(changed.getValue(key).origin()));
            }
        }
    }

    static void write(Path file, Config settings) throws IOException {
        String json = ConfigFactory.parseMap(Map.of("version", VERSION, "settings", settings.root()))
                .root()
                .render(ConfigRenderOptions.concise().setFormatted(true));
        AtomicFiles.writeSecret(file, json.getBytes(StandardCharsets.UTF_8));
    }
}
