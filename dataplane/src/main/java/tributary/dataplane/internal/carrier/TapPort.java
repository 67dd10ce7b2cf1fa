package tributary.dataplane.internal.carrier;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.net.BatchReceiver;
import tributary.dataplane.internal.net.Input;
import tributary.dataplane.internal.net.Socket;
import tributary.dataplane.internal.net.TunDevice;
import tributary.protocol.internal.carrier.CarrierFrame;

/** A place in the carrier's loop for one TAP and its endpoint. While the air is full, packets wait in the TAP's queue. */
final class TapPort implements Input {
    private record Attached(TunDevice tap, CarrierEndpoint endpoint) {}

    private final PacedInjector injector;
    private final Consumer<IOException> onFailure;
    private final ByteBuffer packet = ByteBuffer.allocate(CarrierEndpoint.MAX_PACKET_BYTES + 1);
    private @Nullable Attached attached;
    private boolean hasRoom = true;

    TapPort(PacedInjector injector, Consumer<IOException> onFailure) {
        this.injector = injector;
        this.onFailure = onFailure;
    }

    void attach(TunDevice tap, CarrierEndpoint.Plan plan) {
        attached = new Attached(
                tap, new CarrierEndpoint(plan, injector, tap::write, new SecureRandom(), System.nanoTime()));
    }

    boolean onFrame(CarrierFrame frame, long nowNs) {
        return attached != null && attached.endpoint().onFrame(frame, nowNs);
    }

    /** Returns how long it can be left alone. */
    long poll(long nowNs) {
        if (attached == null) {
            return Long.MAX_VALUE;
        }
        long idleNs = attached.endpoint().poll(nowNs);
        long untilRoomNs = injector.untilRoomNs(nowNs);
        hasRoom = untilRoomNs <= 0;
        return hasRoom ? idleNs : Math.min(idleNs, untilRoomNs);
    }

    @Override
    public @Nullable Socket socket() {
        return attached != null && hasRoom ? attached.tap().socket() : null;
    }

    @Override
    public int read(BatchReceiver batchReceiver, long nowNs) {
        int count = 0;
        try {
            for (; attached != null && count < BatchReceiver.SLOTS && injector.untilRoomNs(nowNs) <= 0; count++) {
                int length = attached.tap().poll(packet.array());
                if (length == 0) {
                    break;
                }
                attached.endpoint().send(packet.clear().limit(length), nowNs);
            }
        } catch (IOException e) {
            close();
            onFailure.accept(e);
        }
        return count;
    }

    /** Lets go of the TAP, which stays its owner's to close. */
    @Override
    public void close() {
        attached = null;
    }
}
