package tributary.node.internal.demo;

/** A place in metres east and north of the middle of the demo's flying field. */
record Position(double eastM, double northM) {
    private static final double FIELD_LATITUDE = 47.501;
    private static final double FIELD_LONGITUDE = 8.238;
    private static final double METRES_PER_DEGREE = 111_195;

    double latitude() {
        return FIELD_LATITUDE + northM / METRES_PER_DEGREE;
    }

    double longitude() {
        return FIELD_LONGITUDE + eastM / (METRES_PER_DEGREE * Math.cos(Math.toRadians(FIELD_LATITUDE)));
    }

    double distanceM(Position other) {
        return Math.hypot(eastM - other.eastM, northM - other.northM);
    }
}
