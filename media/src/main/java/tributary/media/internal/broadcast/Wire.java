package tributary.media.internal.broadcast;

import java.io.IOException;
import java.nio.ByteBuffer;

/** A viewer's way for one track. */
public interface Wire {
    /** Room that each packet's buffer has beyond its limit. */
    int SPARE_BYTES = 16;

    /** Sends an RTP packet, which it may change. It never waits: the answer is false if there is no room now. */
    boolean send(ByteBuffer packet) throws IOException;
}
