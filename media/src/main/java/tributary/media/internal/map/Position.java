package tributary.media.internal.map;

/** A place on the ground, in degrees (WGS 84). Its arithmetic is good over the tens of kilometres around a flight. */
public record Position(double lat, double lon) {
    private static final double METRES_PER_DEGREE = 111_195;

    public Position {
        if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 180)) {
            throw new IllegalArgumentException("lat runs from -90 to 90, and lon from -180 to 180");
        }
    }

    public double metresTo(Position other) {
        return Math.hypot(other.lat - lat, degreesEastTo(other)) * METRES_PER_DEGREE;
    }

    /** Clockwise from north, from 0 to 360. */
    public double bearingTo(Position other) {
        return (Math.toDegrees(Math.atan2(degreesEastTo(other), other.lat - lat)) + 360) % 360;
    }

    public Position moved(double bearingDeg, double metres) {
        double degrees = metres / METRES_PER_DEGREE;
        double north = degrees * Math.cos(Math.toRadians(bearingDeg));
        double east = degrees * Math.sin(Math.toRadians(bearingDeg)) / Math.cos(Math.toRadians(lat));
        return new Position(Math.max(-90, Math.min(90, lat + north)), Math.IEEEremainder(lon + east, 360));
    }

    private double degreesEastTo(Position other) {
        return Math.IEEEremainder(other.lon - lon, 360) * Math.cos(Math.toRadians(lat));
    }
}
