package tributary.device.internal.batman;

import java.io.IOException;
import java.net.InetAddress;
import java.util.stream.Stream;
import tributary.device.internal.mesh.MeshTables;
import tributary.device.internal.system.Macs;
import tributary.device.internal.system.Tools;

/** The interface bat0. */
public final class Batctl {
    public static final String INTERFACE = "bat0";

    private final Tools tools;

    public Batctl(Tools tools) {
        this.tools = tools;
    }

    void create(String algorithm, InetAddress address) throws IOException {
        destroy();
        try {
            run("interface", "create", "routing_algo", algorithm);
        } catch (IOException e) {
            throw new IOException(e.getMessage() + "; \"tributary doctor\" checks the batman-adv module", e);
        }
        // Loop avoidance would hold back the first packets for 30 s, and bat0 is never bridged.
        run("bridge_loop_avoidance", "0");
        // With the same MAC after each restart, the peers' ARP caches stay right.
        String mac = Macs.derivedFrom(address.getHostAddress());
        tools.run("ip", "link", "set", "dev", INTERFACE, "address", mac, "up");
        tools.run("ip", "address", "add", address.getHostAddress() + "/16", "broadcast", "+", "dev", INTERFACE);
    }

    void destroy() {
        tools.attempt(command("interface", "destroy"));
    }

    void attach(String adapter) throws IOException {
        run("interface", "-M", "add", adapter);
    }

    /** With -M, bat0 and its address outlive their last adapter. */
    void detach(String adapter) {
        tools.attempt(command("interface", "-M", "del", adapter));
    }

    public void announceGateway(int downKbps, int upKbps) throws IOException {
        run("gw_mode", "server", downKbps + "kbit/" + upKbps + "kbit");
    }

    public void withdrawGateway() {
        tools.attempt(command("gw_mode", "off"));
    }

    public MeshTables tables() throws IOException {
        return BatmanTables.parse(run("neighbors_json"), run("originators_json"), run("gateways_json"));
    }

    private String run(String... arguments) throws IOException {
        return tools.run(command(arguments));
    }

    private static String[] command(String... arguments) {
        return Stream.concat(Stream.of("batctl", "meshif", INTERFACE), Stream.of(arguments))
                .toArray(String[]::new);
    }
}
