package tributary.media.internal.telemetry;

import io.dronefleet.mavlink.common.Attitude;
import io.dronefleet.mavlink.common.BatteryStatus;
import io.dronefleet.mavlink.common.GlobalPositionInt;
import io.dronefleet.mavlink.common.GpsRawInt;
import io.dronefleet.mavlink.common.HomePosition;
import io.dronefleet.mavlink.common.SysStatus;
import io.dronefleet.mavlink.minimal.Heartbeat;
import io.dronefleet.mavlink.minimal.MavAutopilot;
import io.dronefleet.mavlink.minimal.MavModeFlag;
import io.dronefleet.mavlink.minimal.MavState;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the drone last said of itself. For one thread. */
public final class VehicleState {
    private static final int UNKNOWN_U16 = 0xffff;
    private static final int UNKNOWN = -1;
    private static final long ANOTHER_AUTOPILOT_AFTER_MS = 5000;
    private static final int UNKNOWN_U8 = 0xff;
    private static final List<Class<?>> TYPES = List.of(
            Heartbeat.class,
            GlobalPositionInt.class,
            Attitude.class,
            SysStatus.class,
            BatteryStatus.class,
            GpsRawInt.class,
            HomePosition.class);

    private final MavlinkFrames frames;
    private Telemetry.@Nullable Gps gps;
    private Telemetry.@Nullable Home home;
    private Telemetry.@Nullable Position position;
    private Telemetry.@Nullable Attitude attitude;
    private Telemetry.@Nullable Battery battery;
    private Telemetry.@Nullable Flight flight;
    private boolean batteryFromSystemStatus;
    private int autopilot = UNKNOWN;
    private long heartbeatMs;
    private long arrivalMs;
    private @Nullable Long heardMs;
    private long unreadable;

    public VehicleState() {
        this(frame -> {});
    }

    /** The listener gets every frame, whoever sent it. */
    VehicleState(Consumer<MavlinkFrame> listener) {
        frames = new MavlinkFrames(TYPES, listener.andThen(this::read));
    }

    public void accept(byte[] payload, int length, long nowMs) {
        arrivalMs = nowMs;
        frames.accept(payload, length);
    }

    public Telemetry.Snapshot snapshot(long nowMs) {
        return new Telemetry.Snapshot(
                heardMs == null ? null : Math.max(0, nowMs - heardMs),
                position,
                attitude,
                battery,
                flight,
                gps,
                home,
                frames.messages(),
                frames.malformed() + unreadable);
    }

    private void read(MavlinkFrame frame) {
        for (Class<?> type : TYPES) {
            if (MavlinkFrame.info(type).id() == frame.messageId()) {
                read(frame, type);
            }
        }
    }

    private void read(MavlinkFrame frame, Class<?> type) {
        // Gimbals, cameras and ground stations talk on the same link, and some send an attitude of their own.
        int sender = frame.systemId() << 8 | frame.componentId();
        if (autopilot != UNKNOWN && sender != autopilot && arrivalMs - heartbeatMs < ANOTHER_AUTOPILOT_AFTER_MS) {
            return;
        }
        try {
            Object message = frame.as(type).orElseThrow();
            if (message instanceof Heartbeat heartbeat) {
                if (heartbeat.autopilot().entry() == MavAutopilot.MAV_AUTOPILOT_INVALID) {
                    return;
                }
                autopilot = sender;
                heartbeatMs = arrivalMs;
                readFlight(heartbeat);
            } else {
                readFigures(message);
            }
            heardMs = arrivalMs;
        } catch (RuntimeException e) {
            unreadable++;
        }
    }

    private void readFlight(Heartbeat heartbeat) {
        boolean armed = heartbeat.baseMode().flagsEnabled(MavModeFlag.MAV_MODE_FLAG_SAFETY_ARMED);
        if (armed && flight != null && !flight.armed()) {
            // Arming moves home, and the message that says so may be lost.
            home = position == null ? null : new Telemetry.Home(position.latDeg(), position.lonDeg(), position.altM());
        }
        MavState state = heartbeat.systemStatus().entry();
        boolean failsafe = state == MavState.MAV_STATE_CRITICAL
                || state == MavState.MAV_STATE_EMERGENCY
                || state == MavState.MAV_STATE_FLIGHT_TERMINATION;
        flight = new Telemetry.Flight(FlightModes.name(heartbeat), armed, failsafe);
    }

    private void readFigures(Object message) {
        if (message instanceof GlobalPositionInt fix) {
            position = fix.lat() == 0 && fix.lon() == 0 ? null : position(fix);
        } else if (message instanceof GpsRawInt raw) {
            gps = new Telemetry.Gps(
                    raw.fixType().value(),
                    raw.satellitesVisible() == UNKNOWN_U8 ? null : raw.satellitesVisible(),
                    raw.eph() == UNKNOWN_U16 ? null : raw.eph() / 100.0);
        } else if (message instanceof HomePosition at) {
            home = at.latitude() == 0 && at.longitude() == 0
                    ? null
                    : new Telemetry.Home(
                            coordinate(at.latitude(), 90), coordinate(at.longitude(), 180), at.altitude() / 1e3);
        } else if (message instanceof Attitude angles) {
            attitude = new Telemetry.Attitude(degrees(angles.roll()), degrees(angles.pitch()), degrees(angles.yaw()));
        } else if (message instanceof SysStatus status && status.voltageBattery() != UNKNOWN_U16) {
            batteryFromSystemStatus = true;
            battery = battery(status.voltageBattery(), status.currentBattery(), status.batteryRemaining());
        } else if (message instanceof BatteryStatus status && status.id() == 0 && !batteryFromSystemStatus) {
            int millivolts = status.voltages().stream()
                    .filter(cell -> cell != UNKNOWN_U16)
                    .mapToInt(cell -> cell)
                    .sum();
            battery = battery(millivolts, status.currentBattery(), status.batteryRemaining());
        }
    }

    private static double coordinate(int degreesE7, int limitDeg) {
        if (Math.abs(degreesE7 / 1e7) > limitDeg) {
            throw new IllegalArgumentException("not a place on Earth");
        }
        return degreesE7 / 1e7;
    }

    private static Telemetry.Position position(GlobalPositionInt fix) {
        return new Telemetry.Position(
                coordinate(fix.lat(), 90),
                coordinate(fix.lon(), 180),
                fix.alt() / 1e3,
                fix.relativeAlt() / 1e3,
                Math.round(Math.hypot(fix.vx(), fix.vy())) / 100.0,
                -fix.vz() / 100.0,
                fix.hdg() == UNKNOWN_U16 ? null : fix.hdg() / 100.0);
    }

    private static Telemetry.Battery battery(int millivolts, int centiamperes, int percent) {
        return new Telemetry.Battery(
                millivolts == 0 ? null : millivolts / 1e3,
                centiamperes == UNKNOWN ? null : centiamperes / 100.0,
                percent < 0 ? null : percent);
    }

    private static double degrees(float radians) {
        if (!Float.isFinite(radians)) {
            throw new IllegalArgumentException("not an angle");
        }
        return Math.round(Math.toDegrees(radians) * 100) / 100.0;
    }
}
