package tributary.node.internal.mesh;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.actors.internal.gateway.GatewayPreference;
import tributary.config.internal.AtomicFiles;
import tributary.config.internal.Json;
import tributary.node.internal.api.ApiException;

/** Keeps the gateway preference across restarts. */
public record PreferenceFile(Path file) {
    private static final Logger LOG = LoggerFactory.getLogger(PreferenceFile.class);
    private static final int VERSION = 1;

    /** A preference as the API and the file spell it. */
    record Choice(@Nullable String mode, @Nullable String pinnedMac) {
        static Choice of(GatewayPreference preference) {
            return new Choice(preference.mode(), preference.pinnedMac().orElse(null));
        }

        GatewayPreference parse() {
            return switch (String.valueOf(mode).strip().toLowerCase(Locale.ROOT)) {
                case "auto" -> GatewayPreference.AUTO;
                case "off" -> GatewayPreference.OFF;
                case "pinned" -> pinned();
                default -> throw new ApiException(400, "E_INVALID_MODE", "mode must be auto, pinned or off");
            };
        }

        private GatewayPreference pinned() {
            if (pinnedMac == null) {
                throw ApiException.badRequest("mode pinned needs pinned_mac");
            }
            try {
                return GatewayPreference.pinned(pinnedMac);
            } catch (IllegalArgumentException e) {
                throw ApiException.badRequest("pinned_mac: " + e.getMessage());
            }
        }
    }

    record Stored(
            int version, @Nullable String mode, @Nullable String pinnedMac) {}

    /** A damaged file costs the pin, never the video. */
    public GatewayPreference read() {
        if (!Files.exists(file)) {
            return GatewayPreference.AUTO;
        }
        try {
            Stored stored = Json.MAPPER.readValue(file.toFile(), Stored.class);
            if (stored == null || stored.version() != VERSION) {
                throw new IOException("it is not of version " + VERSION);
            }
            return new Choice(stored.mode(), stored.pinnedMac()).parse();
        } catch (IOException | ApiException e) {
            LOG.warn("Cannot read {}, so the gateway is chosen automatically: {}", file, e.getMessage());
            return GatewayPreference.AUTO;
        }
    }

    public void write(GatewayPreference preference) throws IOException {
        Choice choice = Choice.of(preference);
        AtomicFiles.write(file, Json.bytes(new Stored(VERSION, choice.mode(), choice.pinnedMac())));
    }
}
