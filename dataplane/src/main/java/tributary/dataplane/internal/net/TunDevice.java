package tributary.dataplane.internal.net;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.Inet4Address;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** A TUN or TAP interface, which exists until it is closed. One thread reads; any may write or close. */
public final class TunDevice implements AutoCloseable {
    public enum Kind {
        /** Carries IP packets. */
        TUN(0x0001),
        /** Carries Ethernet frames. */
        TAP(0x0002);

        private final int flag;

        Kind(int flag) {
            this.flag = flag;
        }
    }

    private static final String CLONE_DEVICE = "/dev/net/tun";
    private static final int READ_WRITE = 2;
    private static final int NO_PACKET_INFORMATION = 0x1000;
    private static final short UP = 1;
    private static final int EPERM = 1;
    private static final int EBUSY = 16;

    // struct ifreq, and the ioctls that take it.
    private static final int REQUEST_BYTES = 40;
    private static final int NAME_BYTES = 16;
    private static final long TUNSETIFF = 0x400454ca;
    private static final long SIOCGIFFLAGS = 0x8913;
    private static final long SIOCSIFFLAGS = 0x8914;
    private static final long SIOCSIFADDR = 0x8916;
    private static final long SIOCSIFNETMASK = 0x891c;
    private static final long SIOCSIFMTU = 0x8922;

    private final String name;
    private final Socket device;
    private final Wakeup closing;
    private final Poller poller = new Poller(2);
    private final Lock reading = new ReentrantLock();
    private ByteBuffer outgoing = ByteBuffer.allocate(0);
    private long outgoingAddress;
    private volatile boolean isClosed;

    private TunDevice(String name, Socket device, Wakeup closing) {
        this.name = name;
        this.device = device;
        this.closing = closing;
    }

    /** Makes the interface, which is down and has no address. Takes CAP_NET_ADMIN. */
    public static TunDevice open(String name, Kind kind) throws IOException {
        byte[] request = request(name)
                .putShort((short) (kind.flag | NO_PACKET_INFORMATION))
                .array();
        int fd = Libc.open(CLONE_DEVICE, READ_WRITE | Libc.CLOSE_ON_EXEC | Libc.NON_BLOCKING);
        if (fd < 0) {
            throw new IOException("cannot open " + CLONE_DEVICE + ": " + Libc.strerror(Libc.errno()));
        }
        Socket device = Socket.ofDescriptor(fd);
        try {
            if (Libc.ioctl(fd, TUNSETIFF, request) != 0) {
                int errno = Libc.errno();
                throw new IOException("cannot make the interface " + name + ": "
                        + switch (errno) {
                            case EPERM -> "that needs root or CAP_NET_ADMIN";
                            case EBUSY -> "another program has one of that name";
                            default -> Libc.strerror(errno);
                        });
            }
            return new TunDevice(name, device, new Wakeup());
        } catch (IOException e) {
            device.close();
            throw e;
        }
    }

    public void setAddress(Inet4Address address, int prefixLength) throws IOException {
        byte[] mask = ByteBuffer.allocate(Integer.BYTES)
                .putInt((int) (-1L << (Integer.SIZE - prefixLength)))
                .array();
        control(SIOCSIFADDR, addressRequest(address.getAddress()), "set the address of");
        control(SIOCSIFNETMASK, addressRequest(mask), "set the netmask of");
    }

    public void bringUp(int mtu) throws IOException {
        control(SIOCSIFMTU, request(name).putInt(mtu), "set the MTU of");
        ByteBuffer flags = request(name);
        control(SIOCGIFFLAGS, flags, "read the flags of");
        control(SIOCSIFFLAGS, flags.putShort(NAME_BYTES, (short) (flags.getShort(NAME_BYTES) | UP)), "bring up");
    }

    /** What a {@link PacketLoop} waits on, for a reader that uses {@link #poll} and closes it on the same thread. */
    public Socket socket() {
        return device;
    }

    /** Waits up to that long for a packet, and returns its length; 0 if none came, and -1 once the device is closed. */
    public int read(byte[] into, long timeoutNs) throws IOException {
        reading.lock();
        try {
            if (!isClosed) {
                poller.watch(0, device);
                poller.watch(1, closing.socket());
                poller.await(timeoutNs);
            }
            return isClosed ? -1 : poll(into);
        } finally {
            reading.unlock();
        }
    }

    /** Reads a packet without waiting, and returns its length; 0 if there is none. */
    public int poll(byte[] into) throws IOException {
        long length = Libc.read(device.fd(), into, into.length);
        int errno = length < 0 ? Libc.errno() : 0;
        if (length < 0 && errno != Libc.EAGAIN && errno != Libc.EINTR) {
            throw new IOException("the interface " + name + " was removed: " + Libc.strerror(errno));
        }
        return (int) Math.max(0, length);
    }

    /** Gives a packet to the kernel, without waiting. */
    public synchronized SendResult write(byte[] buffer, int offset, int length) {
        if (isClosed) {
            return SendResult.FAILED;
        }
        if (outgoing.capacity() < length) {
            outgoing = Libc.allocate(Math.max(length, BatchReceiver.MAX_DATAGRAM_BYTES));
            outgoingAddress = Libc.addressOf(outgoing);
        }
        outgoing.put(0, buffer, offset, length);
        return SendResult.of(Libc.write(device.fd(), outgoingAddress, length));
    }

    /** Takes the kernel tens of milliseconds, for which no writer is held up. */
    @Override
    public void close() {
        synchronized (this) {
            isClosed = true;
        }
        closing.signal();
        reading.lock();
        try {
            device.close();
            closing.close();
        } finally {
            reading.unlock();
        }
    }

    private ByteBuffer addressRequest(byte[] address) {
        return request(name)
                .putShort((short) SocketAddresses.INET)
                .putShort((short) 0)
                .put(address);
    }

    private void control(long operation, ByteBuffer request, String purpose) throws IOException {
        try (Socket any = new Socket(SocketAddresses.INET, Socket.DATAGRAM)) {
            if (Libc.ioctl(any.fd(), operation, request.array()) != 0) {
                throw new IOException("cannot " + purpose + " " + name + ": " + Libc.strerror(Libc.errno()));
            }
        }
    }

    private static ByteBuffer request(String name) {
        if (name.isEmpty() || name.length() >= NAME_BYTES) {
            throw new IllegalArgumentException("\"" + name + "\" is not a network interface's name");
        }
        return ByteBuffer.allocate(REQUEST_BYTES)
                .order(ByteOrder.nativeOrder())
                .put(name.getBytes(US_ASCII))
                .position(NAME_BYTES);
    }
}
