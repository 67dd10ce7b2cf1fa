package tributary.protocol.wfb;

import java.io.IOException;
import java.nio.file.Path;

/** The contents of {@code drone.key}, which seals announcements. */
public final class DroneKey extends KeyFile {
    private DroneKey(byte[] bytes) {
        super(bytes);
    }

    /** Takes a key file's 64 bytes, or throws an {@link IllegalArgumentException} that says what is wrong. */
    public static DroneKey of(byte[] bytes) {
        return new DroneKey(bytes);
    }

    /** Reads a key file. The exception's message names the file and what is wrong with it. */
    public static DroneKey read(Path file) throws IOException {
        return of(readBytes(file));
    }
}
