package tributary.config.internal;

import java.nio.file.Path;

/**
 * Where a node keeps its files.
 *
 * @param etc settings, identity and keys
 * @param data what grows or changes often: the database and recordings
 * @param run what may be lost at a reboot
 */
public record Home(Path etc, Path data, Path run) {
    public static final Home INSTALLED = new Home(Path.of("/etc/ados"), Path.of("/var/lib/ados"), Path.of("/run/ados"));

    public static Home under(Path directory) {
        Path root = directory.toAbsolutePath().normalize();
        return new Home(root, root, root.resolve("run"));
    }

    public Path configFile() {
        return etc.resolve("tributary.conf");
    }

    /** Where the drone's key is, unless the setting {@code key} names another file. */
    public Path keyFile() {
        return etc.resolve("wfb/rx.key");
    }

    /** Settings changed through the API, which overlay the config file. */
    public Path changedSettingsFile() {
        return data.resolve("settings.json");
    }
}
