package tributary.dataplane.internal.carrier;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.net.PacketLoop;
import tributary.dataplane.internal.net.SourceAddress;
import tributary.protocol.internal.carrier.CarrierFrame;
import tributary.protocol.internal.carrier.CarrierKey;
import tributary.protocol.internal.carrier.RecordCursor;
import tributary.protocol.internal.carrier.RecordType;

/** Listens for a receiver whose pairing window is open on the raw carrier. It sends nothing. */
public final class BeaconListener implements AutoCloseable {
    private final CarrierFrame frame = new CarrierFrame();
    private final ByteBuffer body = ByteBuffer.allocate(CarrierFrame.MAX_BYTES);
    private final RecordCursor records = new RecordCursor(body);
    private final PacketLoop loop;
    private OptionalInt announcedMhz = OptionalInt.empty();
    private @Nullable IOException failure;

    public BeaconListener(String monitorInterface) throws IOException {
        var capture = new Capture(Capture.openSocket(monitorInterface), this::onCaptured, cause -> failure = cause);
        loop = new PacketLoop(List.of(capture), nowNs -> Long.MAX_VALUE);
    }

    /** The frequency that a beacon names. On 2.4 GHz it may be that of a neighbouring channel. */
    public OptionalInt listen(Duration duration) throws IOException {
        announcedMhz = OptionalInt.empty();
        loop.runFor(duration.toNanos());
        if (failure != null) {
            throw new IOException("cannot listen for a receiver: " + failure.getMessage(), failure);
        }
        return announcedMhz;
    }

    @Override
    public void close() {
        loop.close();
    }

    private void onCaptured(ByteBuffer captured, SourceAddress unused, long nowNs) {
        if (announcedMhz.isEmpty()
                && frame.read(captured)
                && frame.networkId() == CarrierKey.PAIRING.networkId()
                && CarrierKey.PAIRING
                        .sessionOf(frame)
                        .filter(session -> session.open(frame, body))
                        .isPresent()) {
            for (records.rewind(); records.next(); ) {
                if (records.type() == RecordType.BEACON) {
                    announcedMhz = OptionalInt.of(Short.toUnsignedInt(body.getShort(records.offset())));
                }
            }
        }
    }
}
