package tributary.lab.internal.field;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tributary.lab.internal.flight.Wait;
import tributary.lab.internal.hosts.Host;
import tributary.lab.internal.hosts.Namespace;
import tributary.lab.internal.hosts.Network;

/**
 * A test host that stands for the internet. It is off the mesh and has no route into it, so only NAT can reach it; it
 * tells each caller whose uplink the call came by.
 */
final class Internet {
    static final String NOBODY = "nobody";

    private static final InetSocketAddress SERVER = new InetSocketAddress("198.51.100.1", 443);
    private static final int CALL_TIMEOUT_MS = 250;

    /** The line of tributary.conf that points the uplink probe here. */
    static final String PROBE_SETTING = "gateway.probe = \"" + SERVER.getHostString() + ":" + SERVER.getPort() + "\"\n";

    private final Namespace inside;
    private final Map<String, String> namesByAddress = new ConcurrentHashMap<>();

    Internet(Network network) throws IOException {
        inside = network.addHost("internet").inside();
        inside.ip("link del dev " + Host.INTERFACE);
        inside.ip("address add " + SERVER.getHostString() + "/32 dev lo");
        inside.run("nft", """
                table ip outage {
                  set cut { type ifname; }
                  chain in { type filter hook prerouting priority 0; iifname @cut drop; }
                }""");
        ServerSocket server = inside.call(() -> new ServerSocket(SERVER.getPort(), 50, SERVER.getAddress()));
        var names = new NameServer(inside, SERVER.getAddress());
        inside.executor().execute(() -> serve(server, names));
    }

    /** Gives the host an uplink with a default route and a name server, as DHCP would. */
    void connect(Host host) throws IOException {
        int first = 4 * namesByAddress.size();
        String near = "192.0.2." + (first + 1);
        String far = "192.0.2." + (first + 2);
        namesByAddress.put(far, host.name());
        inside.cable(host.name(), host.inside(), "wan0");
        inside.ip("address add " + near + "/30 dev " + host.name());
        host.inside().ip("address add " + far + "/30 dev wan0");
        host.inside().ip("route add default via " + near);
        NameServer.setResolvConf(host, "nameserver " + SERVER.getHostString());
    }

    /** Drops the host's traffic silently, with its link and its route still up. */
    void cut(Host host) throws IOException {
        inside.run("nft", "add element ip outage cut { " + host.name() + " }");
    }

    void fix(Host host) throws IOException {
        inside.run("nft", "delete element ip outage cut { " + host.name() + " }");
    }

    /** The name of the host whose uplink carries this one's traffic now, or {@link #NOBODY}. */
    String carrierOf(Host host) throws IOException {
        return host.inside().call(() -> {
            try (var socket = new Socket(Proxy.NO_PROXY)) {
                socket.connect(SERVER, CALL_TIMEOUT_MS);
                socket.setSoTimeout(CALL_TIMEOUT_MS);
                return new String(socket.getInputStream().readAllBytes(), UTF_8);
            } catch (IOException e) {
                return NOBODY;
            }
        });
    }

    /** Returns how long it took. */
    Duration awaitCarrier(Host host, String carrier, Duration limit) throws IOException {
        long startNs = System.nanoTime();
        Wait.until(
                carrier + " carries the traffic of " + host,
                limit,
                () -> carrierOf(host).equals(carrier));
        return Duration.ofNanos(System.nanoTime() - startNs);
    }

    /** Ends with the threads of the namespace. */
    private void serve(ServerSocket server, NameServer names) {
        try (server;
                names) {
            server.setSoTimeout(CALL_TIMEOUT_MS);
            while (!Thread.currentThread().isInterrupted()) {
                answer(server);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void answer(ServerSocket server) {
        try (Socket caller = server.accept()) {
            String name = namesByAddress.getOrDefault(caller.getInetAddress().getHostAddress(), NOBODY);
            caller.getOutputStream().write(name.getBytes(UTF_8));
        } catch (IOException e) {
            // Nobody called, or a probe hung up first.
        }
    }
}
