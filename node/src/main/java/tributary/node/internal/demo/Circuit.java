package tributary.node.internal.demo;

/** The simulated drone's flight: a clockwise kidney shape that starts far from the receiver. */
final class Circuit {
    static final double LAP_S = 120;

    private Circuit() {}

    static FieldPosition position(double timeS) {
        double angle = angle(timeS);
        return new FieldPosition(420 * Math.cos(angle), -260 * Math.sin(angle) - 70 * Math.cos(2 * angle));
    }

    static double heightM(double timeS) {
        return 90 + 20 * Math.sin(2 * angle(timeS));
    }

    /** The metres flown east and north in the second around this time. */
    static FieldPosition velocity(double timeS) {
        FieldPosition from = position(timeS - 0.5);
        FieldPosition to = position(timeS + 0.5);
        return new FieldPosition(to.eastM() - from.eastM(), to.northM() - from.northM());
    }

    /** Clockwise from north, from -pi to pi. */
    static double headingRad(double timeS) {
        FieldPosition velocity = velocity(timeS);
        return Math.atan2(velocity.eastM(), velocity.northM());
    }

    /** The bank of a balanced turn. */
    static double rollRad(double timeS) {
        double turnPerS = Math.IEEEremainder(headingRad(timeS + 0.5) - headingRad(timeS - 0.5), 2 * Math.PI);
        FieldPosition velocity = velocity(timeS);
        return Math.atan(turnPerS * Math.hypot(velocity.eastM(), velocity.northM()) / 9.81);
    }

    private static double angle(double timeS) {
        return 2 * Math.PI * timeS / LAP_S - 0.6;
    }
}
