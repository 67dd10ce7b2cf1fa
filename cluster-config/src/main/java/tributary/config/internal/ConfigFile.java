package tributary.config.internal;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.Failures;

/** Reads a HOCON file as people's editors save it. */
final class ConfigFile {
    private static final Pattern KEY = Pattern.compile("\\s*([\\w.-]+)\\s*[=:{](.*)");

    /** The library would look on the class path, find nothing, and say nothing. */
    private record NoIncludes(Path file) implements ConfigIncluder {
        @Override
        public ConfigIncluder withFallback(ConfigIncluder fallback) {
            return this;
        }

        @Override
        public ConfigObject include(ConfigIncludeContext context, String name) {
            throw new SettingsException(file + ": cannot include \"" + name + "\"; keep all settings in this file");
        }
    }

    private ConfigFile() {}

    /** A file that is not there sets nothing. */
    static Config read(Path file) {
        try {
            return parse(TextFiles.decode(Files.readAllBytes(file)), file);
        } catch (NoSuchFileException e) {
            return ConfigFactory.empty();
        } catch (IOException e) {
            throw new SettingsException("cannot read " + file + " (" + Failures.describe(e) + ")");
        }
    }

    static Config parse(String text, Path file) {
        try {
            var options = ConfigParseOptions.defaults()
                    .setOriginDescription(file.toString())
                    .setIncluder(new NoIncludes(file));
            return ConfigFactory.parseString(text, options).resolve();
        } catch (ConfigException e) {
            throw new SettingsException(explain(e.origin(), file, text));
        }
    }

    /** The parser's own message is long, and quotes values, of which one may be the database's password. */
    private static String explain(@Nullable ConfigOrigin origin, Path file, String text) {
        int number = origin == null ? 0 : origin.lineNumber();
        if (number < 1) {
            return file + " is not valid HOCON";
        }
        String where = file + ", line " + number + ": ";
        Matcher line = KEY.matcher(text.lines().skip(number - 1L).findFirst().orElse(""));
        if (!line.matches()) {
            return where + "expected key = value here, or a closing quote or bracket before this";
        }
        String unquoted = line.group(2).replaceAll("\"[^\"]*\"", "");
        return where + line.group(1) + ": "
                + (unquoted.contains(":")
                        ? "put a value that holds : in double quotes"
                        : "cannot read the value; check its quotes and brackets, and quote a value with punctuation");
    }
}
