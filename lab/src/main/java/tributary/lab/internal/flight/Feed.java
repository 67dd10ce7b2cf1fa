package tributary.lab.internal.flight;

import java.io.Closeable;
import java.io.IOException;
import java.util.function.Consumer;

/** The way by which the WFB-ng packets that a radio heard get to the program under test. */
public interface Feed extends Closeable {
    /** The array is valid only during the call. */
    void deliver(byte[] packet, int length) throws IOException;

    /** Gives the listener each frame that the program transmits, as the drone would capture it, where this way has any. */
    default void onTransmit(Consumer<byte[]> listener) {}
}
