package tributary.lab.internal.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import tributary.lab.internal.hosts.Network;

class FaultsIT {
    /** The time limits are left to the full run, which has the machine to itself. */
    @Test
    void theShortScheduleFindsNothing(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path logs) {
        Optional<String> lacking = Network.lacking();
        assumeTrue(lacking.isEmpty(), () -> lacking.orElseThrow());
        String arguments = "--relays 1 --mbit 2 --kills 1 --flood-seconds 1 --slack 45 blink flood kills";

        Faults faults = CommandLine.populateCommand(new Faults(), arguments.split(" ", -1));

        assertThat(faults.run(logs))
                .as("failed checks; the nodes' logs are in " + logs)
                .isEmpty();
    }
}
