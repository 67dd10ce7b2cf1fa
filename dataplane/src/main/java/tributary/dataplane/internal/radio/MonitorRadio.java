package tributary.dataplane.internal.radio;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.net.BatchReceiver;
import tributary.dataplane.internal.net.PacketSockets;
import tributary.dataplane.internal.net.Socket;
import tributary.dataplane.internal.report.RadioReport;

/**
 * A WiFi adapter in monitor mode, which may be missing or pulled out at any time. A thread of its own reopens and closes
 * the capture, since the kernel is slow about both and the other sources must not wait.
 */
final class MonitorRadio implements Radio {
    private static final long RETRY_MS = 200;

    private final String interfaceName;
    private final List<Integer> channelIds;
    private final int bufferBytes;
    private final RadiotapDecoder frames;
    private final ScheduledExecutorService keeper;
    private final AtomicReference<@Nullable Socket> capture = new AtomicReference<>();
    private volatile String problem = "";

    MonitorRadio(String interfaceName, List<Integer> channelIds, int bufferBytes, RadiotapDecoder frames) {
        this.interfaceName = interfaceName;
        this.channelIds = channelIds;
        this.bufferBytes = bufferBytes;
        this.frames = frames;
        this.keeper = Executors.newSingleThreadScheduledExecutor(work -> {
            Thread thread = new Thread(work, "capture-" + interfaceName);
            thread.setDaemon(true);
            return thread;
        });
        tryToOpen();
    }

    @Override
    public @Nullable Socket socket() {
        return capture.get();
    }

    @Override
    public int read(BatchReceiver inbox, long nowNs) {
        Socket socket = capture.get();
        if (socket == null) {
            return 0;
        }
        try {
            return inbox.drain(socket, frames, nowNs);
        } catch (IOException e) {
            problem = interfaceName + " went down or was unplugged";
            capture.set(null);
            keeper.execute(socket::close);
            keeper.execute(this::tryToOpen);
            return 0;
        }
    }

    @Override
    public RadioReport report(long nowNs) {
        return frames.report(capture.get() != null ? "" : problem, nowNs);
    }

    @Override
    public void close() {
        keeper.execute(() -> {
            Socket socket = capture.getAndSet(null);
            if (socket != null) {
                socket.close();
            }
            keeper.shutdownNow();
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It reports through its fields.
    private void tryToOpen() {
        try {
            capture.set(PacketSockets.open(interfaceName, channelIds, bufferBytes));
        } catch (IOException e) {
            problem = String.valueOf(e.getMessage());
            keeper.schedule(this::tryToOpen, RETRY_MS, MILLISECONDS);
        }
    }
}
