package tributary.device.internal.batman;

import java.io.IOException;
import java.net.InetAddress;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import tributary.device.internal.system.Firewall;
import tributary.device.internal.system.Ipv4;
import tributary.device.internal.system.Tools;
import tributary.device.internal.wifi.Adapters;

/**
 * The open network on which a node that lacks the mesh key reaches the receiver. Anyone in range can join it, so a
 * firewall lets only pairing datagrams in.
 */
record PairingInterface(Tools tools) {
    static final String NAME = Adapters.PAIRING_INTERFACE;
    static final InetAddress RECEIVER = Ipv4.parse("169.254.208.1");

    private static final int PREFIX_BITS = 20;
    private static final String CHAINS = """
            chain input {
              type filter hook input priority filter;
              iifname %1$s udp %2$s 5801 accept
              iifname %1$s drop
            }
            chain forward {
              type filter hook forward priority filter;
              iifname %1$s drop
            }
            """;

    /** Gives the interface its firewall, and then its address. */
    void configure(String device, boolean asReceiver) throws IOException {
        firewall().set(CHAINS.formatted(Firewall.quote(Set.of(device)), asReceiver ? "dport" : "sport"));
        int offset = asReceiver ? 0 : ThreadLocalRandom.current().nextInt(1, (1 << (Integer.SIZE - PREFIX_BITS)) - 2);
        String address = Ipv4.of(Ipv4.bits(RECEIVER) + offset).getHostAddress() + "/" + PREFIX_BITS;
        tools.run("ip", "address", "replace", address, "dev", device);
    }

    void removeFirewall() {
        firewall().remove();
    }

    private Firewall firewall() {
        return new Firewall(tools, "inet tributary_pairing");
    }
}
