package tributary.config.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFilesTest {
    @TempDir
    Path directory;

    @Test
    void aSecretReplacesAReadableFileAndOnlyItsOwnerCanReadIt() throws IOException {
        Path file = directory.resolve("new/psk.key");
        AtomicFiles.write(file, new byte[] {1, 2, 3});
        AtomicFiles.writeSecret(file, new byte[] {4});

        assertThat(file).hasBinaryContent(new byte[] {4});
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }

    @Test
    void aFailedWriteLeavesNothingBehind() throws IOException {
        Files.createDirectories(directory.resolve("taken/inside"));

        assertThatIOException().isThrownBy(() -> AtomicFiles.write(directory.resolve("taken"), new byte[1]));
        assertThat(directory.toFile().list()).containsExactly("taken");
    }
}
