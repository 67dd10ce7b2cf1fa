package tributary.media.internal.telemetry;

import io.dronefleet.mavlink.ardupilotmega.CopterMode;
import io.dronefleet.mavlink.ardupilotmega.PlaneMode;
import io.dronefleet.mavlink.ardupilotmega.RoverMode;
import io.dronefleet.mavlink.ardupilotmega.SubMode;
import io.dronefleet.mavlink.minimal.Heartbeat;
import io.dronefleet.mavlink.minimal.MavAutopilot;
import io.dronefleet.mavlink.minimal.MavType;
import io.dronefleet.mavlink.util.EnumValue;
import java.util.List;
import java.util.Optional;

/** Names a heartbeat's mode, whose number each autopilot defines for itself. */
final class FlightModes {
    private static final List<String> PX4 =
            List.of("MANUAL", "ALTITUDE", "POSITION", "AUTO", "ACRO", "OFFBOARD", "STABILIZED");
    private static final List<String> PX4_AUTO = List.of("READY", "TAKEOFF", "HOLD", "MISSION", "RETURN", "LAND");
    private static final int PX4_AUTO_MODE = 4;

    private FlightModes() {}

    static String name(Heartbeat heartbeat) {
        int mode = (int) heartbeat.customMode();
        MavAutopilot autopilot = heartbeat.autopilot().entry();
        Optional<String> name = Optional.empty();
        if (autopilot == MavAutopilot.MAV_AUTOPILOT_PX4) {
            int main = (mode >> 16) & 0xff;
            name = nth(PX4_AUTO, main == PX4_AUTO_MODE ? mode >>> 24 : 0).or(() -> nth(PX4, main));
        } else if (autopilot == MavAutopilot.MAV_AUTOPILOT_ARDUPILOTMEGA) {
            name = Optional.ofNullable(heartbeat.type().entry()).flatMap(vehicle -> ardupilot(vehicle, mode));
        }
        return name.orElse("MODE " + heartbeat.customMode());
    }

    private static Optional<String> nth(List<String> names, int number) {
        return number >= 1 && number <= names.size() ? Optional.of(names.get(number - 1)) : Optional.empty();
    }

    private static Optional<String> ardupilot(MavType vehicle, int mode) {
        Class<? extends Enum<?>> modes = switch (vehicle) {
            case MAV_TYPE_FIXED_WING -> PlaneMode.class;
            case MAV_TYPE_GROUND_ROVER, MAV_TYPE_SURFACE_BOAT -> RoverMode.class;
            case MAV_TYPE_SUBMARINE -> SubMode.class;
            default -> vehicle.name().contains("VTOL") ? PlaneMode.class : CopterMode.class;
        };
        Enum<?> entry = EnumValue.create(modes, mode).entry();
        return Optional.ofNullable(entry).map(known -> known.name().replaceFirst("^[A-Z]+_MODE_", ""));
    }
}
