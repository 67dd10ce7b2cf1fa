package tributary.node.internal.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tributary.media.internal.map.Position;

class PositionsTest {
    private static final Position HILL = new Position(46.5, 8.25);

    @TempDir
    Path home;

    @Test
    void changesOutlastARestart() throws IOException {
        Positions positions = Positions.load(file());
        positions.place("ridge", HILL);
        positions.place("river", HILL);
        positions.remove("river");

        assertThat(Positions.load(file()).all()).isEqualTo(Map.of("ridge", HILL));
    }

    @Test
    void aFullMapRefusesANewNodeButLetsOneMove() throws IOException {
        Positions positions = Positions.load(file());
        for (int node = 0; node < Positions.MAX_NODES; node++) {
            positions.place("node" + node, HILL);
        }

        assertThatThrownBy(() -> positions.place("more", HILL)).hasMessageContaining("holds 128 nodes");
        positions.place("node0", new Position(0, 0));
        assertThat(positions.all()).hasSize(Positions.MAX_NODES).containsEntry("node0", new Position(0, 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "null", "{\"vers", "{\"version\":1}", "{\"version\":2,\"positions\":{}}"})
    void aFileThatCannotBeUnderstoodIsSetAside(String content) throws IOException {
        Files.writeString(file(), content);

        assertThat(Positions.load(file()).all()).isEmpty();
        assertThat(home.resolve("positions.json.unreadable")).hasContent(content);
    }

    private Path file() {
        return home.resolve("positions.json");
    }
}
