package tributary.media.internal.telemetry;

import io.dronefleet.mavlink.common.Attitude;
import io.dronefleet.mavlink.common.BatteryStatus;
import io.dronefleet.mavlink.common.GlobalPositionInt;
import io.dronefleet.mavlink.common.SysStatus;
import io.dronefleet.mavlink.minimal.Heartbeat;
import io.dronefleet.mavlink.minimal.MavAutopilot;
import io.dronefleet.mavlink.minimal.MavModeFlag;
import io.dronefleet.mavlink.protocol.MavlinkPacket;
import io.dronefleet.mavlink.serialization.payload.MavlinkPayloadDeserializer;
import io.dronefleet.mavlink.serialization.payload.reflection.ReflectionPayloadDeserializer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the drone last said of itself. For one thread. */
public final class VehicleState {
    private static final int UNKNOWN_U16 = 0xffff;
    private static final int UNKNOWN = -1;
    private static final long ANOTHER_AUTOPILOT_AFTER_MS = 5000;

    private final MavlinkPayloadDeserializer deserializer = new ReflectionPayloadDeserializer();
    private final MavlinkFrames frames = new MavlinkFrames(
            List.of(Heartbeat.class, GlobalPositionInt.class, Attitude.class, SysStatus.class, BatteryStatus.class),
            this::read);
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
                frames.messages(),
                frames.malformed() + unreadable);
    }

    private void read(MavlinkPacket packet, Class<?> type) {
        // Gimbals, cameras and ground stations talk on the same link, and some send an attitude of their own.
        int sender = packet.getSystemId() << 8 | packet.getComponentId();
        if (autopilot != UNKNOWN && sender != autopilot && arrivalMs - heartbeatMs < ANOTHER_AUTOPILOT_AFTER_MS) {
            return;
        }
        try {
            Object message = deserializer.deserialize(packet.getPayload(), type);
            if (message instanceof Heartbeat heartbeat) {
                if (heartbeat.autopilot().entry() == MavAutopilot.MAV_AUTOPILOT_INVALID) {
                    return;
                }
                autopilot = sender;
                heartbeatMs = arrivalMs;
                flight = new Telemetry.Flight(
                        FlightModes.name(heartbeat),
                        heartbeat.baseMode().flagsEnabled(MavModeFlag.MAV_MODE_FLAG_SAFETY_ARMED));
            } else {
                readFigures(message);
            }
            heardMs = arrivalMs;
        } catch (RuntimeException e) {
            unreadable++;
        }
    }

    private void readFigures(Object message) {
        if (message instanceof GlobalPositionInt fix) {
            position = fix.lat() == 0 && fix.lon() == 0 ? null : position(fix);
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

    private static Telemetry.Position position(GlobalPositionInt fix) {
        double latitude = fix.lat() / 1e7;
        double longitude = fix.lon() / 1e7;
        if (Math.abs(latitude) > 90 || Math.abs(longitude) > 180) {
            throw new IllegalArgumentException("not a place on Earth");
        }
        return new Telemetry.Position(
                latitude,
                longitude,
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
