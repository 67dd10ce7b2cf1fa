package tributary.lab.internal.flight;

import java.io.Closeable;
import java.io.IOException;

/** The way by which the WFB-ng packets that a radio heard get to the program under test. */
public interface Feed extends Closeable {
    /** The array is valid only during the call. */
    void deliver(byte[] packet, int length) throws IOException;
}
