package tributary.protocol.wfb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tributary.protocol.Recording;

class KeyFileTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"", "\n", "\r\n", "\n\n"})
    void lineEndsAfterTheKeyAreIgnored(String ending) throws IOException {
        byte[] saved = keyFollowedBy(ending);

        assertThat(GroundKey.read(Files.write(directory.resolve("gs.key"), saved))
                        .bytes())
                .isEqualTo(Recording.resource("gs.key"));
        assertThat(GroundKey.of(saved)).isEqualTo(Recording.groundKey());
    }

    @ParameterizedTest
    @ValueSource(strings = {"x", "\nx", "\n\n\n\n\n\n\n\n\nx"})
    void anythingElseAfterItIsRefusedWithTheSize(String ending) throws IOException {
        Path file = Files.write(directory.resolve("gs.key"), keyFollowedBy(ending));

        assertThatThrownBy(() -> GroundKey.read(file)).hasMessageContaining(64 + ending.length() + " bytes");
    }

    @Test
    void aKeyWhoseLastByteIsALineEndKeepsIt() {
        byte[] bytes = Recording.resource("gs.key");
        bytes[63] = '\n';

        assertThat(GroundKey.of(bytes).bytes()).isEqualTo(bytes);
    }

    private static byte[] keyFollowedBy(String ending) {
        return ByteBuffer.allocate(64 + ending.length())
                .put(Recording.resource("gs.key"))
                .put(ending.getBytes(UTF_8))
                .array();
    }
}
