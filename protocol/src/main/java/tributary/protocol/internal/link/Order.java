package tributary.protocol.internal.link;

import java.nio.ByteBuffer;

/**
 * What the receiver wants of a relay on one stream.
 *
 * @param quota how many fragments of each block to send unasked: the first so many that it hears
 * @param reportMs the time between its lists of what it heard
 */
public record Order(int quota, int reportMs) {
    public static final int STANDBY = 0;
    public static final int EVERYTHING = 255;

    public void write(ByteBuffer body) {
        body.put((byte) quota).put((byte) reportMs);
    }

    public static Order read(ByteBuffer body) {
        return new Order(body.get() & 0xff, Math.max(1, body.get() & 0xff));
    }
}
