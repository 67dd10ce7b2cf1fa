package tributary.config.internal;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a HOCON file as people's editors save it. */
final class ConfigFile {
    private ConfigFile() {}

    /** A file that is not there sets nothing. */
    static Config read(Path file) {
        try {
            var options = ConfigParseOptions.defaults().setOriginDescription(file.toString());
            return ConfigFactory.parseString(decode(Files.readAllBytes(file)), options)
                    .resolve();
        } catch (NoSuchFileException e) {
            return ConfigFactory.empty();
        } catch (IOException e) {
            throw new SettingsException("cannot read " + file + ": " + e);
        } catch (ConfigException e) {
            throw new SettingsException(String.valueOf(e.getMessage()));
        }
    }

    private static String decode(byte[] bytes) {
        boolean utf16 = bytes.length > 1 && (bytes[0] == (byte) 0xFF || bytes[0] == (byte) 0xFE);
        return new String(bytes, utf16 ? UTF_16 : UTF_8).replace("\uFEFF", "").replaceAll("\r\n?", "\n");
    }
}
