package tributary.lab.internal.hosts;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;

/** A test host with a loopback interface, and {@code eth0} on the {@link Network}. */
public final class Host {
    public static final String INTERFACE = "eth0";

    private final String name;
    private final int number;
    private final Namespace exchange;
    private final Namespace inside = new Namespace();
    private volatile String address;

    Host(String name, int number, Namespace exchange) throws IOException {
        this.name = name;
        this.number = number;
        this.exchange = exchange;
        address = addressOf(number);
        inside.cable(INTERFACE, exchange, "port" + number);
        exchange.ip("link set dev port" + number + " master " + Network.BRIDGE);
        inside.ip("link set dev " + INTERFACE + " address " + mac());
        inside.ip("address add " + address + "/24 broadcast + dev " + INTERFACE);
    }

    public String name() {
        return name;
    }

    public String address() {
        return address;
    }

    public String mac() {
        return "02:77:00:00:00:%02x".formatted(number);
    }

    /** Where to run its programs and open its sockets. */
    public Namespace inside() {
        return inside;
    }

    /** Gives up the present address for the one that ends in {@code lastByte}, as after a new DHCP lease. */
    public void moveTo(int lastByte) throws IOException {
        inside.ip("address del " + address + "/24 dev " + INTERFACE);
        address = addressOf(lastByte);
        inside.ip("address add " + address + "/24 broadcast + dev " + INTERFACE);
    }

    /**
     * Decides what reaches this host, ARP included: nothing from the unheard, and the rest with random loss. It replaces
     * the last such decision; what the host sends is not affected.
     */
    public void impair(Collection<Host> unheard, int lossPercent) throws IOException {
        var rules = new StringBuilder("add table netdev mesh; delete table netdev mesh; add table netdev mesh; ");
        rules.append("add chain netdev mesh in { type filter hook ingress device " + INTERFACE + " priority 0; }; ");
        for (Host other : unheard) {
            rules.append("add rule netdev mesh in ether saddr " + other.mac() + " drop; ");
        }
        if (lossPercent > 0) {
            rules.append("add rule netdev mesh in numgen random mod 100 <= " + (lossPercent - 1) + " drop");
        }
        inside.run("nft", rules.toString());
    }

    /**
     * Delays this host's link for good, in each direction, keeping the order. Needs vde-switch and vde-wirefilter, which
     * unlike netem work on any kernel.
     */
    public void delay(int delayMs, int jitterMs) throws IOException {
        filter("-d", delayMs + "+" + jitterMs);
    }

    /** As {@link #delay}, but frames overtake each other, and some arrive twice. */
    public void disorder(int delayMs, int jitterMs, int duplicatePercent) throws IOException {
        filter("-d", delayMs + "+" + jitterMs, "-N", "-D", Integer.toString(duplicatePercent));
    }

    private void filter(String... options) throws IOException {
        String near = "near" + number;
        String far = "far" + number;
        String link = "link" + number;
        exchange.ip("link add name " + link + " up type bridge mcast_snooping 0");
        exchange.ip("tuntap add dev " + near + " mode tap");
        exchange.ip("tuntap add dev " + far + " mode tap");
        exchange.ip("link set dev " + near + " up master " + link);
        exchange.ip("link set dev " + far + " up master " + Network.BRIDGE);
        exchange.ip("link set dev port" + number + " master " + link);
        String socket = Network.SOCKETS + "/hub" + number;
        // Both programs end when their input closes.
        exchange.start(quiet("vde_switch", "--hub", "--tap", near, "--sock", socket));
        waitUntil("test -S " + socket + "/ctl", "vde_switch");
        ProcessBuilder wirefilter = quiet("wirefilter", "-v", socket + ":tap://" + far);
        wirefilter.command().addAll(List.of(options));
        exchange.start(wirefilter);
        waitUntil("grep -q 1 /sys/class/net/" + far + "/carrier", "wirefilter");
    }

    /** What it has sent on the network, Ethernet headers included. */
    public long bytesSent() throws IOException {
        Path counter = Path.of("/sys/class/net", INTERFACE, "statistics/tx_bytes");
        return Long.parseLong(Files.readString(inside.reach(counter)).strip());
    }

    @Override
    public String toString() {
        return name;
    }

    private ProcessBuilder quiet(String... command) {
        return exchange.command(command).redirectErrorStream(true).redirectOutput(Redirect.DISCARD);
    }

    private void waitUntil(String condition, String program) throws IOException {
        try {
            exchange.run("timeout", "10", "sh", "-c", "until " + condition + "; do sleep 0.02; done");
        } catch (IOException e) {
            throw new IOException(program + " did not start; delay needs vde-switch and vde-wirefilter", e);
        }
    }

    private static String addressOf(int lastByte) {
        return "10.77.0." + lastByte;
    }
}
