package tributary.media.internal.alert;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tributary.media.internal.telemetry.Telemetry;

/** Watches what the autopilot reports, for one flight. */
public final class VehicleAlerts {
    public static final long TELEMETRY_SILENCE_MS = 3000;

    private static final int FIX_3D = 3;
    private static final int BATTERY_BAND_PERCENT = 5;
    private static final double BATTERY_BAND_FACTOR = 1.04;

    private final Alerts alerts;
    private final AlertLimits limits;
    private final Hysteresis silent = new Hysteresis(0, 1000);
    // The delays let a voltage sag under a burst of throttle pass.
    private final Hysteresis batteryLow = new Hysteresis(3000, 10_000);
    private final Hysteresis batteryCritical = new Hysteresis(3000, 10_000);
    private final Hysteresis failsafe = new Hysteresis(0, 2000);
    private final Hysteresis gpsLost = new Hysteresis(1000, 3000);
    private boolean heard;
    private boolean hadFix;
    private Telemetry.@Nullable Flight flight;

    public VehicleAlerts(Alerts alerts, AlertLimits limits) {
        this.alerts = alerts;
        this.limits = limits;
    }

    public static boolean isFresh(Telemetry.Snapshot drone) {
        return drone.ageMs() != null && drone.ageMs() < TELEMETRY_SILENCE_MS;
    }

    /** Whether the drone was armed when it last said. */
    public boolean isArmed() {
        return flight != null && flight.armed();
    }

    /** Losing a drone that is known to stand disarmed, as when its battery is pulled, is no emergency. */
    public Severity severityOfLoss() {
        return flight == null || flight.armed() ? Severity.CRITICAL : Severity.WARNING;
    }

    public void update(Telemetry.Snapshot drone, long nowMs) {
        boolean fresh = isFresh(drone);
        heard |= fresh;
        if (fresh) {
            watchFlight(drone.flight(), nowMs);
            watchBattery(drone.battery(), nowMs);
            watchGps(drone.gps(), nowMs);
        }
        if (silent.update(heard && !fresh, nowMs)) {
            alerts.raise(Condition.TELEMETRY_LOST, "", severityOfLoss(), "Telemetry lost");
        } else {
            alerts.clear(Condition.TELEMETRY_LOST, "", "Telemetry is back");
        }
    }

    private void watchFlight(Telemetry.@Nullable Flight now, long nowMs) {
        if (now == null) {
            return;
        }
        if (now.armed() != isArmed()) {
            alerts.announce(now.armed() ? "armed" : "disarmed", "", Severity.INFO, now.armed() ? "Armed" : "Disarmed");
        }
        if (flight != null && !flight.mode().equals(now.mode())) {
            alerts.announce("mode_changed", now.mode(), Severity.INFO, "Mode " + now.mode());
        }
        flight = now;
        if (failsafe.update(now.failsafe(), nowMs)) {
            alerts.raise(Condition.FAILSAFE, "", severityOfLoss(), "Failsafe");
        } else {
            alerts.clear(Condition.FAILSAFE, "", "Failsafe has ended");
        }
    }

    private void watchBattery(Telemetry.@Nullable Battery battery, long nowMs) {
        // An autopilot with no battery monitor reports no voltage, and may report 0 %.
        if (battery == null || battery.voltageV() == null) {
            return;
        }
        double volts = battery.voltageV();
        int percent = Objects.requireNonNullElse(battery.remainingPercent(), Integer.MAX_VALUE);
        boolean low = batteryLow.update(
                percent <= limits.batteryLowPercent() || volts <= limits.batteryLowVolts(),
                percent > limits.batteryLowPercent() + BATTERY_BAND_PERCENT
                        && volts > limits.batteryLowVolts() * BATTERY_BAND_FACTOR,
                nowMs);
        boolean critical = batteryCritical.update(
                percent <= limits.batteryCriticalPercent(),
                percent > limits.batteryCriticalPercent() + BATTERY_BAND_PERCENT,
                nowMs);
        if (low || critical) {
            String charge = battery.remainingPercent() == null ? "" : percent + " %, ";
            alerts.raise(
                    Condition.BATTERY_LOW,
                    "",
                    critical ? Severity.CRITICAL : Severity.WARNING,
                    String.format(Locale.ROOT, "Battery %s: %s%.1f V", critical ? "critical" : "low", charge, volts));
        } else {
            alerts.clear(Condition.BATTERY_LOW, "", "The battery is no longer low");
        }
    }

    private void watchGps(Telemetry.@Nullable Gps gps, long nowMs) {
        if (gps == null) {
            return;
        }
        hadFix |= gps.fixType() >= FIX_3D;
        if (gpsLost.update(hadFix && gps.fixType() < FIX_3D, nowMs)) {
            alerts.raise(Condition.GPS_LOST, "", severityOfLoss(), "GPS fix lost");
        } else {
            alerts.clear(Condition.GPS_LOST, "", "The GPS fix is back");
        }
    }
}
