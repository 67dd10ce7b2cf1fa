package tributary.dataplane.internal.net;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Where the datagram in hand came from. It is overwritten by the next, so comparing it allocates nothing. */
public final class SourceAddress {
    final byte[] name = new byte[SocketAddresses.INET6_BYTES];

    private final ByteBuffer words = ByteBuffer.wrap(name);

    public boolean is(byte[] keptName) {
        return Arrays.equals(name, keptName);
    }

    /** A copy to compare with later, and to send to through the same socket. */
    public byte[] keep() {
        return name.clone();
    }

    public int hash() {
        return (int) (((words.getLong(0) ^ words.getLong(16)) * 0x9e3779b97f4a7c15L) >>> 40);
    }

    public InetSocketAddress address() {
        return SocketAddresses.decode(name);
    }
}
