package tributary.node.internal.console;

/** A place on the ground, in degrees (WGS 84). */
record Position(double lat, double lon) {
    private static final double METRES_PER_DEGREE = 111_195;

    Position {
        if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 180)) {
            throw new IllegalArgumentException("lat runs from -90 to 90, and lon from -180 to 180");
        }
    }

    /** Good over the few kilometres of a flight. */
    double metresTo(Position other) {
        double east = Math.IEEEremainder(other.lon - lon, 360) * Math.cos(Math.toRadians(lat));
        return Math.hypot(other.lat - lat, east) * METRES_PER_DEGREE;
    }
}
