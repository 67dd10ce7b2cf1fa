package tributary.node.internal.demo;

/** A place in metres east and north of the middle of the demo's flying field. */
record FieldPosition(double eastM, double northM) {
    private static final double FIELD_LATITUDE = 47.501;
    private static final double FIELD_LONGITUDE = 8.238;
    private static final double METRES_PER_DEGREE = 111_195;
    private static final double GROUND_ALTITUDE_M = 330;

    double latitude() {
        return FIELD_LATITUDE + northM / METRES_PER_DEGREE;
    }

    double longitude() {
        return FIELD_LONGITUDE + eastM / (METRES_PER_DEGREE * Math.cos(Math.toRadians(FIELD_LATITUDE)));
    }

    int latitudeE7() {
        return (int) (latitude() * 1e7);
    }

    int longitudeE7() {
        return (int) (longitude() * 1e7);
    }

    /** Above sea level, for a height above the field. */
    static int altitudeMm(double heightM) {
        return (int) ((GROUND_ALTITUDE_M + heightM) * 1000);
    }

    /** The place this share of the way to another. */
    FieldPosition towards(FieldPosition other, double share) {
        return new FieldPosition(eastM + (other.eastM - eastM) * share, northM + (other.northM - northM) * share);
    }

    double distanceM(FieldPosition other) {
        return Math.hypot(eastM - other.eastM, northM - other.northM);
    }
}
