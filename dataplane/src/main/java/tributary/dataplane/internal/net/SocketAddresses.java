package tributary.dataplane.internal.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Converts to and from the kernel's {@code struct sockaddr}. */
final class SocketAddresses {
    static final int UNIX = 1;
    static final int INET = 2;
    static final int INET6 = 10;
    static final int INET6_BYTES = 28;
    static final int MAX_BYTES = 112;

    private SocketAddresses() {}

    /** The address as a socket of the family takes it: an IPv6 socket reaches IPv4 through mapped addresses. */
    static byte[] encode(InetSocketAddress address, int family) {
        InetAddress host = address.getAddress();
        boolean asIpv4 = family == INET && host instanceof Inet4Address;
        ByteBuffer out = ByteBuffer.allocate(asIpv4 ? 16 : INET6_BYTES).order(ByteOrder.nativeOrder());
        out.putShort((short) (asIpv4 ? INET : INET6));
        out.put((byte) (address.getPort() >> 8)).put((byte) address.getPort());
        if (asIpv4) {
            out.put(host.getAddress());
        } else if (host instanceof Inet6Address ipv6) {
            out.putInt(0).put(host.getAddress()).putInt(ipv6.getScopeId());
        } else if (!host.isAnyLocalAddress()) {
            out.putShort(18, (short) 0xffff).put(20, host.getAddress());
        }
        return out.array();
    }

    static byte[] abstractUnix(String name) {
        byte[] bytes = name.getBytes(UTF_8);
        if (bytes.length > 107) {
            throw new IllegalArgumentException("a Unix socket's name has 107 bytes at most");
        }
        ByteBuffer out = ByteBuffer.allocate(3 + bytes.length).order(ByteOrder.nativeOrder());
        return out.putShort((short) UNIX).put((byte) 0).put(bytes).array();
    }

    static InetSocketAddress decode(byte[] raw) {
        ByteBuffer in = ByteBuffer.wrap(raw).order(ByteOrder.nativeOrder());
        int port = (raw[2] & 0xff) << 8 | (raw[3] & 0xff);
        try {
            if (in.getShort(0) == INET) {
                return new InetSocketAddress(InetAddress.getByAddress(Arrays.copyOfRange(raw, 4, 8)), port);
            }
            byte[] host = Arrays.copyOfRange(raw, 8, 24);
            int scope = in.getInt(24);
            return new InetSocketAddress(
                    scope == 0 ? InetAddress.getByAddress(host) : Inet6Address.getByAddress(null, host, scope), port);
        } catch (UnknownHostException e) {
            throw new IllegalStateException("4 and 16 bytes are always addresses", e);
        }
    }
}
