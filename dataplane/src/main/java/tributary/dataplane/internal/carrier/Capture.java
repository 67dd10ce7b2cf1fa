package tributary.dataplane.internal.carrier;

import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.net.BatchReceiver;
import tributary.dataplane.internal.net.Input;
import tributary.dataplane.internal.net.PacketSockets;
import tributary.dataplane.internal.net.Socket;
import tributary.protocol.internal.carrier.CarrierFrame;

/** The carrier's frames, as one monitor interface hears them. */
final class Capture implements Input {
    private static final int BUFFER_BYTES = 1 << 20;

    private final Socket socket;
    private final BatchReceiver.Handler handler;
    private final Consumer<IOException> onFailure;
    private boolean hasFailed;

    Capture(Socket socket, BatchReceiver.Handler handler, Consumer<IOException> onFailure) {
        this.socket = socket;
        this.handler = handler;
        this.onFailure = onFailure;
    }

    static Socket openSocket(String monitorInterface) throws IOException {
        return PacketSockets.openForPrefix(monitorInterface, CarrierFrame.ADDRESS_PREFIX, BUFFER_BYTES);
    }

    @Override
    public @Nullable Socket socket() {
        return hasFailed ? null : socket;
    }

    @Override
    public int read(BatchReceiver batchReceiver, long nowNs) {
        try {
            return batchReceiver.drain(socket, handler, nowNs);
        } catch (IOException e) {
            hasFailed = true;
            onFailure.accept(e);
            return 0;
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
