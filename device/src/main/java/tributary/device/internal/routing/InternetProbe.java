package tributary.device.internal.routing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import tributary.dataplane.internal.support.PeriodicTask;
import tributary.dataplane.internal.support.Threads;
import tributary.device.internal.system.KernelRoutes;

/**
 * Tries this node's own internet connection with TCP connections. They overlap, so that one that hangs delays neither the next nor
 * the verdict.
 */
public final class InternetProbe implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofMillis(750);
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    private final InetSocketAddress target;
    private final Routing routing;
    private final ExecutorService attempts = Executors.newCachedThreadPool(Threads.named("internet-probe"));
    private final PeriodicTask task;

    public InternetProbe(InetSocketAddress target, Routing routing, Runnable onSuccess) {
        this.target = target;
        this.routing = routing;
        Runnable attempt = () -> {
            if (getsThrough()) {
                onSuccess.run();
            }
        };
        task = new PeriodicTask("internet probe", INTERVAL, () -> attempts.execute(attempt)).start();
    }

    @Override
    public void close() {
        task.close();
        attempts.shutdownNow();
    }

    /** While the default route leads into the mesh, a plain connection would prove a gateway's internet connection, not ours. */
    private boolean getsThrough() {
        try {
            if (!target.getAddress().isLoopbackAddress()) {
                KernelRoutes routes = KernelRoutes.read();
                Optional<String> mesh = routing.divertedThrough(routes);
                if (mesh.isPresent()) {
                    return routes.routeTo(target.getAddress(), mesh.get())
                            .filter(route -> DeviceSocket.connects(route.device(), target))
                            .isPresent();
                }
            }
            try (var socket = new Socket(Proxy.NO_PROXY)) {
                socket.connect(target, (int) TIMEOUT.toMillis());
                return true;
            }
        } catch (IOException e) {
            return false;
        }
    }

    /** Java cannot bind a socket to an interface. The numbers are the same on x86 and ARM. */
    private static final class DeviceSocket {
        private static final short AF_INET = 2;
        private static final int SOCK_STREAM_CLOEXEC = 0x80001;
        private static final int SOL_SOCKET = 1;
        private static final int SO_SNDTIMEO = 21;
        private static final int SO_BINDTODEVICE = 25;
        private static final LibC C = Native.load("c", LibC.class);

        private interface LibC extends Library {
            int socket(int domain, int type, int protocol);

            int setsockopt(int fd, int level, int name, byte[] value, int length);

            int setsockopt(int fd, int level, int name, NativeLong[] value, int length);

            int connect(int fd, byte[] address, int length);

            int close(int fd);
        }

        static boolean connects(String device, InetSocketAddress target) {
            byte[] name = device.getBytes(UTF_8);
            NativeLong[] timeout = {new NativeLong(TIMEOUT.toSeconds()), new NativeLong(0)};
            byte[] address = ByteBuffer.allocate(16)
                    .order(ByteOrder.nativeOrder())
                    .putShort(AF_INET)
                    .order(ByteOrder.BIG_ENDIAN)
                    .putShort((short) target.getPort())
                    .put(target.getAddress().getAddress())
                    .array();
            int fd = C.socket(AF_INET, SOCK_STREAM_CLOEXEC, 0);
            if (fd < 0) {
                return false;
            }
            try {
                return C.setsockopt(fd, SOL_SOCKET, SO_BINDTODEVICE, name, name.length) == 0
                        && C.setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, timeout, 2 * NativeLong.SIZE) == 0
                        && C.connect(fd, address, address.length) == 0;
            } finally {
                C.close(fd);
            }
        }
    }
}
