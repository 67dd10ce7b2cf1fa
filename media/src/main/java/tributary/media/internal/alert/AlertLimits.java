package tributary.media.internal.alert;

import java.util.Set;

/**
 * The thresholds that a crew may set.
 *
 * @param batteryLowVolts 0 where only the percentage counts
 * @param ownAircraft addresses that are never traffic, such as the drone's own transponder
 */
public record AlertLimits(
        int batteryLowPercent,
        int batteryCriticalPercent,
        double batteryLowVolts,
        int hotCelsius,
        int trafficMetres,
        int trafficHeightMetres,
        Set<String> ownAircraft) {}
