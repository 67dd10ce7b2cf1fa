package tributary.dataplane.internal.net;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Has the kernel probe the silent connections of a listener that a library has opened. A peer that closes while it is
 * out of range is otherwise never noticed by a side that only reads, and its connection stays for good.
 */
public final class KeepAlive {
    private static final int SO_KEEPALIVE = 9;
    private static final int SO_ACCEPTCONN = 30;
    private static final int TCP = 6;
    private static final int TCP_KEEPIDLE = 4;
    private static final int TCP_KEEPINTVL = 5;
    private static final int TCP_KEEPCNT = 6;
    private static final int PORT_AT = 2;

    private KeepAlive() {}

    /** Applies to what this process accepts on that TCP port from now on. */
    public static void onPort(int port) throws IOException {
        try (DirectoryStream<Path> descriptors = Files.newDirectoryStream(Path.of("/proc/self/fd"))) {
            for (Path descriptor : descriptors) {
                int fd = Integer.parseInt(descriptor.getFileName().toString());
                if (Libc.getOption(fd, Socket.SOL_SOCKET, SO_ACCEPTCONN) != 0 && portOf(fd) == port) {
                    Libc.setOption(fd, Socket.SOL_SOCKET, SO_KEEPALIVE, 1);
                    Libc.setOption(fd, TCP, TCP_KEEPIDLE, 30);
                    Libc.setOption(fd, TCP, TCP_KEEPINTVL, 5);
                    Libc.setOption(fd, TCP, TCP_KEEPCNT, 6);
                }
            }
        }
    }

    private static int portOf(int fd) {
        byte[] name = new byte[128];
        Libc.getsockname(fd, name, new int[] {name.length});
        return ByteBuffer.wrap(name).getShort(PORT_AT) & 0xffff;
    }
}
