package tributary.protocol.internal.sdp;

import java.net.Inet4Address;
import java.net.InetAddress;

/** SDP text in the making. */
final class Lines {
    private final StringBuilder text = new StringBuilder();
    private int sections;

    static Lines session(String origin) {
        return new Lines().add("v=0").add("o=- 1 1 " + origin).add("s=Tributary");
    }

    static String connection(InetAddress address) {
        return (address instanceof Inet4Address ? "IN IP4 " : "IN IP6 ") + address(address);
    }

    /** Without the scope of an IPv6 address, which means nothing to another host. */
    static String address(InetAddress address) {
        return address.getHostAddress().replaceFirst("%.*", "");
    }

    Lines section(String kind, int port, String protocol, String formats) {
        sections++;
        return add("m=" + kind + " " + port + " " + protocol + " " + formats);
    }

    int sections() {
        return sections;
    }

    Lines add(String line) {
        text.append(line).append("\r\n");
        return this;
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
