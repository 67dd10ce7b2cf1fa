package tributary.device.internal.system;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;

/** IPv4 addresses as numbers and as text, never through DNS. */
public final class Ipv4 {
    private static final String OCTET = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";

    private Ipv4() {}

    public static InetAddress parse(String text) {
        if (!text.matches(OCTET + "(\\." + OCTET + "){3}")) {
            throw new IllegalArgumentException("\"" + text + "\" is not an IPv4 address");
        }
        int bits = 0;
        for (String octet : text.split("\\.", -1)) {
            bits = (bits << 8) | Integer.parseInt(octet);
        }
        return of(bits);
    }

    public static InetAddress of(int bits) {
        try {
            return InetAddress.getByAddress(ByteBuffer.allocate(4).putInt(bits).array());
        } catch (UnknownHostException e) {
            throw new IllegalStateException("Four bytes are always an address", e);
        }
    }

    public static int bits(InetAddress address) {
        return ByteBuffer.wrap(address.getAddress()).getInt();
    }
}
