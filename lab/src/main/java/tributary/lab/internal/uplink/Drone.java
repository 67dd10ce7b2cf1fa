package tributary.lab.internal.uplink;

import java.io.Closeable;
import java.io.IOException;

/** A drone's radio link on a test host: video and MAVLink down, commands up, and the tunnel at {@link #ADDRESS}. */
interface Drone extends Closeable {
    String ADAPTER = "drone0";
    String ADDRESS = "10.5.0.2";

    void sendVideo(byte[] payload) throws IOException;

    void sendMavlink(byte[] payload) throws IOException;
}
