package tributary.device.internal.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostSensorsTest {
    @TempDir
    Path root;

    @Test
    void theLoadIsTheBusyShareSinceTheLastReading() throws IOException {
        var sensors = new HostSensors(root);
        write("proc/stat", "cpu  900 0 0 100 0 0 0 0 0 0\ncpu0 1 2 3 4 5\n");
        sensors.cpuPercent();
        write("proc/stat", "cpu  920 0 5 170 5 0 0 0 0 0\n");

        assertThat(sensors.cpuPercent()).isEqualTo(25.0);
    }

    @Test
    void aDeviceMayHaveNoThermometer() throws IOException {
        var sensors = new HostSensors(root);
        assertThat(sensors.temperatureC()).isEmpty();

        write("sys/class/thermal/thermal_zone0/temp", "48686\n");
        assertThat(sensors.temperatureC()).contains(48.686);
    }

    private void write(String file, String text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text);
    }
}
