package tributary.actors.internal.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MeshFilesTest {
    @TempDir
    Path directory;

    @Test
    void aMadeIdThatIsCutShortAnywhereIsReported() throws IOException {
        var files = new MeshFiles(directory);
        String id = files.asReceiver().mesh().id();
        for (int length = 0; length < id.length(); length++) {
            Files.writeString(directory.resolve("id"), id.substring(0, length));
            assertThatThrownBy(files::asReceiver).hasMessageContaining("id is damaged");
        }
    }

    @Test
    void anIdThatSomeoneTypedIsTaken() throws IOException {
        for (String typed : List.of("ados-0123456789", "ados-1\n", "ados-1\r\n", "north-field")) {
            Files.writeString(directory.resolve("id"), typed);
            assertThat(new MeshFiles(directory).asReceiver().mesh().id()).isEqualTo(typed.strip());
        }
    }
}
