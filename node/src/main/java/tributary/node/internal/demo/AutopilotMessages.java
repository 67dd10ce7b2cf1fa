package tributary.node.internal.demo;

import io.dronefleet.mavlink.common.Attitude;
import io.dronefleet.mavlink.common.GlobalPositionInt;
import io.dronefleet.mavlink.common.GpsFixType;
import io.dronefleet.mavlink.common.GpsRawInt;
import io.dronefleet.mavlink.common.HomePosition;
import io.dronefleet.mavlink.common.SysStatus;
import io.dronefleet.mavlink.minimal.Heartbeat;
import io.dronefleet.mavlink.minimal.MavAutopilot;
import io.dronefleet.mavlink.minimal.MavModeFlag;
import io.dronefleet.mavlink.minimal.MavState;
import io.dronefleet.mavlink.minimal.MavType;
import io.dronefleet.mavlink.util.EnumValue;
import java.util.List;

/** One moment of the flight as MAVLink messages. */
record AutopilotMessages(Copter.State copter, Faults faults, double timeS) {
    private static final double ENDURANCE_S = 1800;
    private static final double LOW_CHARGE = 0.08;
    private static final double PITCH_DEG_PER_MPS = -0.4;

    List<Object> messages() {
        return List.of(heartbeat(), position(), attitude(), battery(), gps(), home());
    }

    private Heartbeat heartbeat() {
        MavState state = copter.armed() ? MavState.MAV_STATE_ACTIVE : MavState.MAV_STATE_STANDBY;
        return Heartbeat.builder()
                .type(MavType.MAV_TYPE_QUADROTOR)
                .autopilot(MavAutopilot.MAV_AUTOPILOT_ARDUPILOTMEGA)
                .baseMode(
                        copter.armed()
                                ? EnumValue.<MavModeFlag>create(
                                        MavModeFlag.MAV_MODE_FLAG_SAFETY_ARMED,
                                        MavModeFlag.MAV_MODE_FLAG_CUSTOM_MODE_ENABLED)
                                : EnumValue.of(MavModeFlag.MAV_MODE_FLAG_CUSTOM_MODE_ENABLED))
                .customMode(copter.mode().number)
                .systemStatus(faults.failsafe() ? MavState.MAV_STATE_CRITICAL : state)
                .mavlinkVersion(3)
                .build();
    }

    private GlobalPositionInt position() {
        return GlobalPositionInt.builder()
                .timeBootMs((long) (timeS * 1000))
                .lat(copter.position().latitudeE7())
                .lon(copter.position().longitudeE7())
                .alt(FieldPosition.altitudeMm(copter.heightM()))
                .relativeAlt((int) (copter.heightM() * 1000))
                .vx((int) (copter.velocity().northM() * 100))
                .vy((int) (copter.velocity().eastM() * 100))
                .vz((int) (-copter.climbMps() * 100))
                .hdg(Math.floorMod((int) (Math.toDegrees(copter.headingRad()) * 100), 36_000))
                .build();
    }

    private Attitude attitude() {
        double speedMps =
                Math.hypot(copter.velocity().eastM(), copter.velocity().northM());
        return Attitude.builder()
                .timeBootMs((long) (timeS * 1000))
                .roll((float) copter.rollRad())
                .pitch((float) Math.toRadians(PITCH_DEG_PER_MPS * speedMps))
                .yaw((float) copter.headingRad())
                .build();
    }

    /** The battery is changed in mid-air before it runs low. */
    private SysStatus battery() {
        double charge = faults.batteryLow() ? LOW_CHARGE : 0.95 - 0.6 * (timeS % ENDURANCE_S) / ENDURANCE_S;
        return SysStatus.builder()
                .voltageBattery((int) (21_000 + 4_200 * charge))
                .currentBattery(copter.armed() ? (int) (1_400 + 200 * Math.cos(timeS / 10)) : 60)
                .batteryRemaining((int) (100 * charge))
                .build();
    }

    private GpsRawInt gps() {
        return GpsRawInt.builder()
                .fixType(faults.gpsLost() ? GpsFixType.GPS_FIX_TYPE_NO_FIX : GpsFixType.GPS_FIX_TYPE_3D_FIX)
                .satellitesVisible(faults.gpsLost() ? 2 : 16)
                .eph(faults.gpsLost() ? 9999 : 80)
                .lat(copter.position().latitudeE7())
                .lon(copter.position().longitudeE7())
                .alt(FieldPosition.altitudeMm(copter.heightM()))
                .build();
    }

    private static HomePosition home() {
        return HomePosition.builder()
                .latitude(Copter.HOME.latitudeE7())
                .longitude(Copter.HOME.longitudeE7())
                .altitude(FieldPosition.altitudeMm(0))
                .q(List.of(1f, 0f, 0f, 0f))
                .build();
    }
}
