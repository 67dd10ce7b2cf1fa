package tributary.device.internal.batman;

import java.io.IOException;
import java.net.InetAddress;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import tributary.device.internal.system.Firewall;
import tributary.device.internal.system.Ipv4;
import tributary.device.internal.system.Macs;
import tributary.device.internal.system.Tools;
import tributary.device.internal.wifi.Adapter;
import tributary.device.internal.wifi.Adapters;
import tributary.device.internal.wifi.Phy;
import tributary.device.internal.wifi.Wifi;

/**
 * The open 802.11s mesh on which a node that lacks the mesh key reaches the receiver. Anyone in range can join it, so a
 * firewall lets only pairing datagrams in.
 */
public final class PairingMesh {
    static final String INTERFACE = Adapters.PAIRING_INTERFACE;
    static final InetAddress RECEIVER = Ipv4.parse("169.254.208.1");

    private static final String MESH_ID = "ados-pair";
    private static final int PREFIX_BITS = 20;
    private static final Duration SCAN_TIMEOUT = Duration.ofSeconds(30);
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

    private final Tools tools;
    private final Wifi wifi;
    private final Firewall firewall;
    private final SecureRandom random = new SecureRandom();

    PairingMesh(Tools tools, Wifi wifi) {
        this.tools = tools;
        this.wifi = wifi;
        this.firewall = new Firewall(tools, "inet tributary_pairing");
    }

    /** Adds a second interface to an adapter that is in a mesh. The two must share the channel. */
    void openBeside(Carrier carrier, boolean asReceiver) throws IOException {
        close();
        String mac = Macs.derivedFrom(INTERFACE + carrier.adapter().mac());
        tools.run("iw", "dev", carrier.adapter().name(), "interface", "add", INTERFACE, "type", "mp", "addr", mac);
        tools.run("ip", "link", "set", "dev", INTERFACE, "up");
        join(INTERFACE, carrier.mhz(), asReceiver);
    }

    /** Finds a receiver's pairing mesh with an idle adapter, and joins it. */
    void seekWith(Adapter adapter) throws IOException {
        wifi.restartAs(adapter.name(), "type", "managed");
        List<Integer> allowed = Phy.of(adapter, tools).sendingFrequencies();
        // The default channel is the first; one short scan there usually spares the long one.
        OptionalInt mhz = scan(adapter, allowed.stream().limit(1).toList());
        if (mhz.isEmpty()) {
            mhz = scan(adapter, allowed);
        }
        if (mhz.isEmpty()) {
            throw new IOException("no receiver in range has its pairing window open; run \"tributary mesh accept\" on "
                    + "it, and check that country is set in this node's tributary.conf");
        }
        wifi.restartAs(adapter.name(), "type", "mp");
        join(adapter.name(), mhz.getAsInt(), false);
    }

    void close() {
        tools.attempt("iw", "dev", INTERFACE, "del");
        firewall.remove();
    }

    /** The frequency of the first pairing mesh in the output of {@code iw scan}. */
    static OptionalInt frequencyIn(String scan) {
        OptionalInt mhz = OptionalInt.empty();
        for (String line : scan.lines().map(String::strip).toList()) {
            if (line.matches("freq: \\d{4}(\\.\\d+)?")) {
                mhz = OptionalInt.of((int) Double.parseDouble(line.substring("freq: ".length())));
            } else if (line.equals("MESH ID: " + MESH_ID)) {
                return mhz;
            }
        }
        return OptionalInt.empty();
    }

    /** Only a scan that asks for the mesh by name finds it reliably. */
    private OptionalInt scan(Adapter adapter, List<Integer> frequencies) throws IOException {
        List<String> command = new ArrayList<>(List.of("iw", "dev", adapter.name(), "scan", "freq"));
        frequencies.forEach(mhz -> command.add(mhz.toString()));
        command.addAll(List.of("flush", "meshid", MESH_ID));
        return frequencyIn(tools.run(SCAN_TIMEOUT, command.toArray(String[]::new)));
    }

    private void join(String device, int mhz, boolean asReceiver) throws IOException {
        firewall.set(CHAINS.formatted(Firewall.quote(Set.of(device)), asReceiver ? "dport" : "sport"));
        int offset = asReceiver ? 0 : random.nextInt(1, (1 << (Integer.SIZE - PREFIX_BITS)) - 2);
        String address = Ipv4.of(Ipv4.bits(RECEIVER) + offset).getHostAddress() + "/" + PREFIX_BITS;
        tools.run("ip", "address", "replace", address, "dev", device);
        tools.run(
                "iw",
                "dev",
                device,
                "mesh",
                "join",
                MESH_ID,
                "freq",
                Integer.toString(mhz),
                "HT20",
                "beacon-interval",
                "100");
    }
}
