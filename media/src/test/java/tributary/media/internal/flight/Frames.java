package tributary.media.internal.flight;

import io.dronefleet.mavlink.MavlinkConnection;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import tributary.media.internal.telemetry.MavlinkFrame;

/** Frames as the MAVLink library makes them. */
public final class Frames {
    private Frames() {}

    public static MavlinkFrame of(Object message) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            MavlinkConnection.create(InputStream.nullInputStream(), bytes).send2(1, 1, message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new MavlinkFrame(bytes.toByteArray());
    }
}
