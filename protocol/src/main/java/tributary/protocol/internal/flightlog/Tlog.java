package tributary.protocol.internal.flightlog;

import java.nio.ByteBuffer;

/** The telemetry log of QGroundControl and Mission Planner. It has no header, only records. */
public final class Tlog {
    private Tlog() {}

    /** Unix microseconds, big-endian, and then the MAVLink frame as it travelled. */
    public static byte[] record(long unixMs, byte[] frame) {
        return ByteBuffer.allocate(Long.BYTES + frame.length)
                .putLong(unixMs * 1000)
                .put(frame)
                .array();
    }
}
