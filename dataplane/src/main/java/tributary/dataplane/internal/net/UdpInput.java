package tributary.dataplane.internal.net;

import java.io.IOException;
import java.io.UncheckedIOException;

/** A bound UDP socket, and who takes its datagrams. */
public record UdpInput(Socket socket, BatchReceiver.Handler handler) implements Input {
    @Override
    public int read(BatchReceiver batchReceiver, long nowNs) {
        try {
            return batchReceiver.drain(socket, handler, nowNs);
        } catch (IOException e) {
            throw new UncheckedIOException("an unconnected UDP socket has no errors to report", e);
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
