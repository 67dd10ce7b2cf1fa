package tributary.protocol.wfb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tributary.protocol.Recording;

class KeysTest {
    @TempDir
    Path directory;

    @Test
    void aPasswordGivesTheFilesThatStockKeygenGives() {
        LinkKeys keys = LinkKeys.fromPassword("secret password");

        assertThat(keys.ground().bytes()).isEqualTo(Recording.resource("gs.key"));
        assertThat(keys.drone().bytes()).isEqualTo(Recording.resource("drone.key"));
    }

    @Test
    void theTwoFilesOfAPairShareAFingerprintThatOtherPairsLack() {
        LinkKeys keys = LinkKeys.generate();

        assertThat(keys.ground().fingerprint())
                .isEqualTo(keys.drone().fingerprint())
                .isNotEqualTo(LinkKeys.generate().ground().fingerprint());
    }

    @Test
    void aBadFileIsNamedWithWhatIsWrong() throws IOException {
        Path asText = Files.write(directory.resolve("text.key"), new byte[129]);
        Path zeroed = Files.write(directory.resolve("zeroed.key"), new byte[64]);

        assertThatThrownBy(() -> GroundKey.read(asText)).hasMessageContainingAll("text.key", "129 bytes", "64");
        assertThatThrownBy(() -> GroundKey.read(zeroed)).hasMessageContainingAll("zeroed.key", "damaged");
        assertThatThrownBy(() -> GroundKey.read(directory.resolve("gs.key"))).hasMessageContaining("no key file");
    }
}
