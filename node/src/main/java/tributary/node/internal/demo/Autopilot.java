package tributary.node.internal.demo;

import io.dronefleet.mavlink.MavlinkConnection;
import io.dronefleet.mavlink.common.Attitude;
import io.dronefleet.mavlink.common.GlobalPositionInt;
import io.dronefleet.mavlink.common.SysStatus;
import io.dronefleet.mavlink.minimal.Heartbeat;
import io.dronefleet.mavlink.minimal.MavAutopilot;
import io.dronefleet.mavlink.minimal.MavModeFlag;
import io.dronefleet.mavlink.minimal.MavState;
import io.dronefleet.mavlink.minimal.MavType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** Reports the circuit in MAVLink 2, as ArduCopter would on a mission. */
final class Autopilot {
    private static final int MODE_AUTO = 3;
    private static final double GROUND_ALTITUDE_M = 330;
    private static final double ENDURANCE_S = 1800;

    private final ByteArrayOutputStream written = new ByteArrayOutputStream();
    private final MavlinkConnection connection = MavlinkConnection.create(InputStream.nullInputStream(), written);

    /** One datagram with a heartbeat, the position, the attitude and the battery. */
    byte[] report(double timeS) {
        written.reset();
        for (Object message : List.of(heartbeat(), position(timeS), attitude(timeS), battery(timeS))) {
            try {
                connection.send2(1, 1, message);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return written.toByteArray();
    }

    private static Heartbeat heartbeat() {
        return Heartbeat.builder()
                .type(MavType.MAV_TYPE_QUADROTOR)
                .autopilot(MavAutopilot.MAV_AUTOPILOT_ARDUPILOTMEGA)
                .baseMode(MavModeFlag.MAV_MODE_FLAG_SAFETY_ARMED, MavModeFlag.MAV_MODE_FLAG_CUSTOM_MODE_ENABLED)
                .customMode(MODE_AUTO)
                .systemStatus(MavState.MAV_STATE_ACTIVE)
                .mavlinkVersion(3)
                .build();
    }

    private static GlobalPositionInt position(double timeS) {
        Position position = Circuit.position(timeS);
        Position velocity = Circuit.velocity(timeS);
        double heightM = Circuit.heightM(timeS);
        return GlobalPositionInt.builder()
                .timeBootMs((long) (timeS * 1000))
                .lat((int) (position.latitude() * 1e7))
                .lon((int) (position.longitude() * 1e7))
                .alt((int) ((GROUND_ALTITUDE_M + heightM) * 1000))
                .relativeAlt((int) (heightM * 1000))
                .vx((int) (velocity.northM() * 100))
                .vy((int) (velocity.eastM() * 100))
                .vz((int) ((Circuit.heightM(timeS - 0.5) - Circuit.heightM(timeS + 0.5)) * 100))
                .hdg(Math.floorMod((int) (Math.toDegrees(Circuit.headingRad(timeS)) * 100), 36_000))
                .build();
    }

    private static Attitude attitude(double timeS) {
        return Attitude.builder()
                .timeBootMs((long) (timeS * 1000))
                .roll((float) Circuit.rollRad(timeS))
                .pitch((float) Math.toRadians(-8))
                .yaw((float) Circuit.headingRad(timeS))
                .build();
    }

    /** The battery is changed in mid-air when it runs low. */
    private static SysStatus battery(double timeS) {
        double charge = 0.95 - 0.75 * (timeS % ENDURANCE_S) / ENDURANCE_S;
        return SysStatus.builder()
                .voltageBattery((int) (21_000 + 4_200 * charge))
                .currentBattery((int) (1_400 + 200 * Math.cos(timeS / 10)))
                .batteryRemaining((int) (100 * charge))
                .build();
    }
}
