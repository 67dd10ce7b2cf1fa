package tributary.protocol.wfb;

import java.io.IOException;
import java.nio.file.Path;

/** The contents of {@code gs.key}, which opens announcements. */
public final class GroundKey extends KeyFile {
    private GroundKey(byte[] bytes) {
        super(bytes);
    }

    /** Takes a key file's 64 bytes, or throws an {@link IllegalArgumentException} that says what is wrong. */
    public static GroundKey of(byte[] bytes) {
        return new GroundKey(bytes);
    }

    /** Reads a key file. The exception's message names the file and what is wrong with it. */
    public static GroundKey read(Path file) throws IOException {
        return of(readBytes(file));
    }
}
