package tributary.device.internal.power;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** A Raspberry Pi's under-voltage alarm, which its kernel renews from the firmware every two seconds. */
public final class PowerSensor {
    private final Optional<Path> alarm;

    public PowerSensor(Path sysfs) {
        alarm = findAlarm(sysfs.resolve("class/hwmon"));
    }

    public static PowerSensor present() {
        return new PowerSensor(Path.of("/sys"));
    }

    /** Empty on a board without the sensor. */
    public Optional<Boolean> isUnderVoltage() {
        return alarm.map(file -> read(file).equals("1"));
    }

    private static Optional<Path> findAlarm(Path monitors) {
        try (Stream<Path> entries = Files.list(monitors)) {
            return entries.filter(entry -> read(entry.resolve("name")).equals("rpi_volt"))
                    .map(entry -> entry.resolve("in0_lcrit_alarm"))
                    .findFirst();
        } catch (IOException noMonitors) {
            return Optional.empty();
        }
    }

    private static String read(Path file) {
        try {
            return Files.readString(file).strip();
        } catch (IOException absent) {
            return "";
        }
    }
}
