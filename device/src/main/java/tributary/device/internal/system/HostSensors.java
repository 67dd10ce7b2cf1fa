package tributary.device.internal.system;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** The device's CPU load and temperature, as Linux gives them. For one thread. */
public final class HostSensors {
    private final Path stat;
    private final Path thermal;
    private long busyTicks;
    private long allTicks;

    /** Reads {@code proc} and {@code sys} under the root. */
    public HostSensors(Path root) {
        stat = root.resolve("proc/stat");
        thermal = root.resolve("sys/class/thermal/thermal_zone0/temp");
    }

    /** Over the time since the last call. */
    public double cpuPercent() {
        // user, nice, system, idle, iowait, irq, softirq, steal
        long[] ticks = firstLine(stat).stream()
                .flatMap(line -> Arrays.stream(line.split(" +")))
                .skip(1)
                .limit(8)
                .mapToLong(Long::parseLong)
                .toArray();
        if (ticks.length < 5) {
            return 0;
        }
        long all = Arrays.stream(ticks).sum();
        long busy = all - ticks[3] - ticks[4];
        double permille = all > allTicks ? 1000.0 * (busy - busyTicks) / (all - allTicks) : 0;
        busyTicks = busy;
        allTicks = all;
        return Math.round(permille) / 10.0;
    }

    public Optional<Double> temperatureC() {
        return firstLine(thermal)
                .filter(line -> line.matches("-?[0-9]{1,9}"))
                .map(line -> Long.parseLong(line) / 1000.0);
    }

    private static Optional<String> firstLine(Path file) {
        try (BufferedReader reader = Files.newBufferedReader(file)) {
            return Optional.ofNullable(reader.readLine());
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}
