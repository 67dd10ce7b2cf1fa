package tributary.device.internal.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ToolsTest {
    private final Tools tools = Tools.installed();

    @Test
    void argumentsStayText() throws IOException {
        assertThat(tools.run("printf", "%s", "a b; $HOME")).isEqualTo("a b; $HOME");
    }

    @Test
    void aFailureCarriesWhatTheProgramSaid() {
        assertThatThrownBy(() -> tools.run("sh", "-c", "echo $0 >&2; exit 1", "Operation not possible due to RF-kill"))
                .hasMessageEndingWith("failed: Operation not possible due to RF-kill; run: sudo rfkill unblock wifi");
    }

    @Test
    void aProgramThatHangsIsEnded() {
        assertThatThrownBy(() -> tools.run(Duration.ofMillis(50), "sleep", "617"))
                .hasMessageContaining("did not finish");
        await().until(() -> ProcessHandle.current()
                .children()
                .noneMatch(child -> child.info().commandLine().orElse("").endsWith("sleep 617")));
    }

    @Test
    void aMissingProgramNamesItsPackage() {
        assertThatThrownBy(() -> new Tools(List.of()).run("nft")).hasMessageEndingWith("apt install nftables");
    }
}
