package tributary.config.internal;

import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Adds settings to the end of tributary.conf, where they win over earlier lines and leave the user's text as it is. */
public final class ConfigAddition {
    private static final Pattern IN_BRACES =
            Pattern.compile("(?s)((?:\\s|(?:#|//)[^\\n]*+)*+\\{.*)(}(?:\\s|(?:#|//)[^\\n]*+)*+)");

    private final Settings settings;

    public ConfigAddition(Settings settings) {
        this.settings = settings;
    }

    public static String render(Object value) {
        return ConfigValueFactory.fromAnyRef(value).render(ConfigRenderOptions.concise());
    }

    /** What the user has set the key to, in the file or the console. */
    public Optional<String> userValue(String key) {
        return settings.isDefault(key)
                ? Optional.empty()
                : Optional.of(render(settings.raw().getAnyRef(SettingKeys.canonical(key))));
    }

    /** Whether the node would use this value as things are. */
    public boolean isInForce(String key, Object value) {
        String path = SettingKeys.canonical(key);
        return settings.raw().hasPath(path)
                && texts(settings.raw().getAnyRef(path)).equals(texts(value));
    }

    /** Writes nothing unless the file can still be read afterwards. */
    public void append(String comment, Map<String, Object> values) throws IOException {
        Path file = settings.home().configFile();
        boolean exists = Files.exists(file);
        String before = exists ? TextFiles.decode(Files.readAllBytes(file)) : "";
        var added = new StringBuilder(before.isEmpty() ? "" : "\n")
                .append("# ")
                .append(comment.replaceAll("\\p{Cc}", "?"))
                .append('\n');
        values.forEach((key, value) -> added.append(spelledAsIn(before, key))
                .append(" = ")
                .append(render(value))
                .append('\n'));
        Matcher braces = IN_BRACES.matcher(before);
        String after = braces.matches() ? braces.group(1) + added + braces.group(2) : before + added;
        SettingKeys.check(ConfigFile.parse(after, file).root(), Settings.defaults(), "");
        byte[] bytes = after.getBytes(StandardCharsets.UTF_8);
        if (exists && !Files.getPosixFilePermissions(file).contains(PosixFilePermission.OTHERS_READ)) {
            AtomicFiles.writeSecret(file, bytes);
        } else {
            AtomicFiles.write(file, bytes);
        }
        overrideConsoleChanges(values);
    }

    /** What was set in the console wins over the file, so it has to change too. */
    private void overrideConsoleChanges(Map<String, Object> values) throws IOException {
        var changed = ChangedSettings.read(settings.home().changedSettingsFile());
        Map<String, Object> shadowed = new HashMap<>(values);
        shadowed.keySet().removeIf(key -> !changed.hasPath(key));
        if (!shadowed.isEmpty()) {
            settings.change(shadowed);
        }
    }

    /** A file may not have one key both with - and with _. */
    private static String spelledAsIn(String text, String key) {
        String settingsOnly = text.replaceAll("(?m)^\\s*(#|//).*", "");
        return Pattern.compile("[\\w-]+").matcher(key).replaceAll(part -> {
            String underscored = part.group().replace('-', '_');
            return Pattern.compile("\\b" + underscored + "\\b")
                            .matcher(settingsOnly)
                            .find()
                    ? underscored
                    : part.group();
        });
    }

    private static List<String> texts(Object value) {
        ConfigValue parsed = ConfigValueFactory.fromAnyRef(value);
        List<?> values = parsed.unwrapped() instanceof List<?> list ? list : List.of(parsed.unwrapped());
        return values.stream().map(String::valueOf).toList();
    }
}
