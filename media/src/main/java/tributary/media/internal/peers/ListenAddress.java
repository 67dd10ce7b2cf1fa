package tributary.media.internal.peers;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where to listen, as users write it: {@code PORT} for this computer alone, or {@code ADDRESS:PORT}. */
public final class ListenAddress {
    private static final Pattern FORM = Pattern.compile("(?:([\\d.]+|localhost):|\\[([^]]+)]:)?(\\d{1,5})");

    private ListenAddress() {}

    /** A node that is bound to a loopback address keeps to it, so that several can share a computer. */
    public static InetSocketAddress parse(String text, InetAddress nodeBind) {
        Matcher parts = FORM.matcher(text);
        int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
        if (port < 1 || port > 65535) {
            throw new IllegalArgumentException(
                    "\"" + text + "\" is not PORT or ADDRESS:PORT, with a port from 1 to 65535");
        }
        String host = parts.group(1) == null ? parts.group(2) : parts.group(1);
        if (host == null || host.equals("localhost")) {
            return new InetSocketAddress(nodeBind.isLoopbackAddress() ? nodeBind : Subnet.address("127.0.0.1"), port);
        }
        InetAddress address = Subnet.address(host);
        return new InetSocketAddress(address.isAnyLocalAddress() ? nodeBind : address, port);
    }

    /** The same, but empty for "off". */
    public static Optional<InetSocketAddress> parseOrOff(String text, InetAddress nodeBind) {
        return text.matches("(?i)off|false|no") ? Optional.empty() : Optional.of(parse(text, nodeBind));
    }

    public static String describe(InetSocketAddress address) {
        String host = address.getAddress().getHostAddress();
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
    }
}
