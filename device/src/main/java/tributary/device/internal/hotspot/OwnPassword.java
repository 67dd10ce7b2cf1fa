package tributary.device.internal.hotspot;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import tributary.config.internal.AtomicFiles;
import tributary.config.internal.StoredJson;

/** The hotspot's password where none is set: made once, and kept in {@code hotspot.json}. */
final class OwnPassword {
    private static final int VERSION = 1;
    /** 59 bits, and short enough for a QR code that the panel can show at two pixels a module. */
    private static final int LENGTH = 12;
    /** None that is mistaken for another on a small display. */
    private static final String ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789";

    record Stored(int version, String password) {
        Stored {
            HotspotSettings.checkPassword(password);
        }
    }

    private OwnPassword() {}

    /** A damaged file is not replaced, since a crew with no panel could not learn the new password. */
    static String readOrMake(Path file) throws IOException {
        if (Files.exists(file)) {
            return StoredJson.readFile(file, VERSION, Stored.class).password();
        }
        String password = new SecureRandom()
                .ints(LENGTH, 0, ALPHABET.length())
                .mapToObj(index -> ALPHABET.substring(index, index + 1))
                .collect(joining());
        AtomicFiles.writeSecret(file, StoredJson.write(new Stored(VERSION, password)));
        return password;
    }
}
