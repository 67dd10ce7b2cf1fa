package tributary.node.internal.startup;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import tributary.config.internal.AtomicFiles;
import tributary.config.internal.Settings;
import tributary.protocol.internal.pairing.DeviceIds;

/** Finds a node's device id: the one that is set, else the one that it last had, else a new one. */
final class DeviceIdentity {
    private DeviceIdentity() {}

    static String resolve(Settings settings) throws IOException {
        Path file = settings.home().etc().resolve("device-id");
        Optional<String> chosen = settings.optional("device-id", DeviceIds::check);
        Optional<String> kept = Files.exists(file)
                ? Optional.of(new String(Files.readAllBytes(file), StandardCharsets.UTF_8).strip())
                : Optional.empty();
        String id = chosen.or(() -> kept).orElseGet(DeviceIdentity::fresh);
        if (!DeviceIds.isValid(id)) {
            throw new IOException(file + " holds no device id; fix it, or name the device with --device-id");
        }
        if (!kept.equals(Optional.of(id))) {
            AtomicFiles.write(file, (id + "\n").getBytes(StandardCharsets.UTF_8));
        }
        return id;
    }

    private static String fresh() {
        byte[] random = new byte[4];
        new SecureRandom().nextBytes(random);
        return "gs-" + HexFormat.of().formatHex(random);
    }
}
