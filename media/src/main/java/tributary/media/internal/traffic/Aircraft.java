package tributary.media.internal.traffic;

import org.jspecify.annotations.Nullable;
import tributary.media.internal.map.Position;

/**
 * An aircraft whose position is known.
 *
 * @param altM above sea level: geometric where the feed has it, else barometric
 * @param ageMs of the position
 */
public record Aircraft(
        String hex,
        @Nullable String callsign,
        double latDeg,
        double lonDeg,
        @Nullable Double altM,
        @Nullable Double speedMps,
        @Nullable Double trackDeg,
        boolean onGround,
        long ageMs) {
    /** Where it is by now, if it has held its course. */
    public Position reckonedPosition() {
        Position reported = new Position(latDeg, lonDeg);
        return speedMps == null || trackDeg == null ? reported : reported.moved(trackDeg, speedMps * ageMs / 1000);
    }
}
