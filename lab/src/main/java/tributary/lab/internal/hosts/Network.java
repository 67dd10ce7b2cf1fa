package tributary.lab.internal.hosts;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** Test hosts on one Ethernet, 10.77.0.0/24, all in namespaces of their own. The machine's network is not touched. */
public final class Network implements AutoCloseable {
    static final String BRIDGE = "lan";
    static final String SOCKETS = "/mnt";

    private final Namespace exchange;
    private final List<Host> hosts = new CopyOnWriteArrayList<>();
    private final Thread closeOnExit = new Thread(this::closeNamespaces);

    public Network() throws IOException {
        exchange = new Namespace();
        exchange.ip("link add name " + BRIDGE + " up type bridge mcast_snooping 0");
        exchange.run("mount", "-t", "tmpfs", "-o", "size=1m", "sockets", SOCKETS);
        Runtime.getRuntime().addShutdownHook(closeOnExit);
    }

    /** Why test hosts cannot be made on this machine; empty when they can. */
    public static Optional<String> lacking() {
        try (var namespace = new Namespace()) {
            namespace.run("nft", "list", "ruleset");
            return Optional.empty();
        } catch (IOException | LinkageError e) {
            return Optional.of("test hosts need Linux, root, iproute2 and nftables (" + e.getMessage() + ")");
        }
    }

    /** Throws unless test hosts can be made. */
    public static void require() throws IOException {
        Optional<String> lacking = lacking();
        if (lacking.isPresent()) {
            throw new IOException(lacking.get());
        }
    }

    /** Adds a host. The first has the address 10.77.0.1, the second 10.77.0.2, and so on. */
    public Host addHost(String name) throws IOException {
        var host = new Host(name, hosts.size() + 1, exchange);
        hosts.add(host);
        return host;
    }

    @Override
    public void close() {
        closeNamespaces();
        Runtime.getRuntime().removeShutdownHook(closeOnExit);
    }

    private void closeNamespaces() {
        hosts.forEach(host -> host.inside().close());
        exchange.close();
    }
}
