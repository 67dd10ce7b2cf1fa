package tributary.lab.internal.flight;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import tributary.lab.internal.hosts.Namespace;
import tributary.protocol.wfb.AirFrame;

/** A TUN device with the radiotap link type, which programs capture from as from an adapter in monitor mode. */
public final class MonitorFeed implements Feed {
    public static final String INTERFACE = "mon0";

    private static final int O_RDWR = 2;
    private static final long TUNSETIFF = 0x400454caL;
    private static final long TUNSETLINK = 0x400454cdL;
    private static final short IFF_TUN = 1;
    private static final long ARPHRD_IEEE80211_RADIOTAP = 803;
    private static final int ETH_P_802_2 = 4;
    private static final int INTERFACE_DOWN = 5;
    private static final short READABLE = 1;
    private static final int FRAME_BYTES = 4608;

    static {
        Native.register("c");
    }

    private volatile int fd;

    /** Plugs the adapter in. Closing it is unplugging. */
    public MonitorFeed(Namespace inside) throws IOException {
        this(inside, INTERFACE);
    }

    public MonitorFeed(Namespace inside, String name) throws IOException {
        byte[] request = ByteBuffer.allocate(40)
                .order(ByteOrder.nativeOrder())
                .put(name.getBytes(US_ASCII))
                .putShort(16, IFF_TUN)
                .array();
        fd = inside.call(() -> open("/dev/net/tun", O_RDWR));
        ioctl(fd, TUNSETIFF, request);
        ioctl(fd, TUNSETLINK, ARPHRD_IEEE80211_RADIOTAP);
        inside.ip("link set dev " + name + " mtu 4400 up");
    }

    @Override
    public void deliver(byte[] packet, int length) {
        deliverFrame(AirFrame.of(Flight.CHANNEL_ID, 5745, -60, packet, length));
    }

    public synchronized void deliverFrame(byte[] frame) {
        byte[] tagged = ByteBuffer.allocate(Integer.BYTES + frame.length)
                .putInt(ETH_P_802_2)
                .put(frame)
                .array();
        try {
            if (fd >= 0) {
                write(fd, tagged, tagged.length);
            }
        } catch (LastErrorException e) {
            if (e.getErrorCode() != INTERFACE_DOWN) {
                throw e;
            }
        }
    }

    /** Waits up to that long for a frame that a program injects. Stop calling it before closing. */
    public Optional<byte[]> awaitInjected(int timeoutMs) {
        ByteBuffer wanted = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.nativeOrder());
        if (poll(wanted.putInt(fd).putShort(READABLE).array(), 1, timeoutMs) <= 0) {
            return Optional.empty();
        }
        byte[] tagged = new byte[FRAME_BYTES];
        int length = (int) read(fd, tagged, tagged.length);
        byte[] frame = Arrays.copyOfRange(tagged, Integer.BYTES, length);
        // The kernel's own IPv6 comes out here too.
        return frame[0] == 0 ? Optional.of(frame) : Optional.empty();
    }

    @Override
    public synchronized void close() {
        if (fd >= 0) {
            close(fd);
            fd = -1;
        }
    }

    private static native int open(String path, int flags) throws LastErrorException;

    private static native int ioctl(int fd, long request, byte[] argument) throws LastErrorException;

    private static native int ioctl(int fd, long request, long argument) throws LastErrorException;

    private static native long write(int fd, byte[] bytes, long length) throws LastErrorException;

    private static native int poll(byte[] descriptors, long count, int timeoutMs);

    private static native long read(int fd, byte[] bytes, long length) throws LastErrorException;

    private static native int close(int fd);
}
