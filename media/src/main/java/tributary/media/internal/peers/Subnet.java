package tributary.media.internal.peers;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;

/** One host, or a network such as {@code 192.168.1.0/24}. */
public record Subnet(InetAddress address, int prefixBits) {
    private static final String LITERAL =
            "((25[0-5]|2[0-4]\\d|1?\\d?\\d)(\\.(?!$)|$)){4}|\\p{XDigit}*:[\\p{XDigit}:.]+";

    public static Subnet parse(String text) {
        int slash = text.indexOf('/');
        InetAddress address = address(slash < 0 ? text : text.substring(0, slash));
        int bits = Byte.SIZE * address.getAddress().length;
        if (slash < 0) {
            return new Subnet(address, bits);
        }
        String prefix = text.substring(slash + 1);
        if (!prefix.matches("\\d{1,3}") || Integer.parseInt(prefix) > bits) {
            throw new IllegalArgumentException("the prefix of \"" + text + "\" is not from 0 to " + bits);
        }
        return new Subnet(address, Integer.parseInt(prefix));
    }

    /** Reads an IP address, and never asks a name server. */
    public static InetAddress address(String text) {
        try {
            if (text.matches(LITERAL)) {
                return InetAddress.getByName(text);
            }
        } catch (UnknownHostException e) {
            // Refused below, like a name.
        }
        throw new IllegalArgumentException("\"" + text + "\" is not an IP address");
    }

    public boolean contains(InetAddress host) {
        byte[] own = address.getAddress();
        byte[] other = host.getAddress();
        return own.length == other.length
                && new BigInteger(1, own).xor(new BigInteger(1, other)).bitLength()
                        <= Byte.SIZE * own.length - prefixBits;
    }
}
