package tributary.device.internal.routing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.config.internal.StationSettings;

/** A gateway's answer to the mesh's DNS queries: it asks the name servers that its own internet connection gave it. */
final class GatewayDns {
    private static final Logger LOG = LoggerFactory.getLogger(GatewayDns.class);
    private static final Path RESOLV_CONF = Path.of("/etc/resolv.conf");
    private static final Pattern NAME_SERVER = Pattern.compile("(?m)^nameserver[ \\t]+([^\\s#;]+)");
    private static final int DNS_PORT = 53;
    private static final int TIMEOUT_MS = 2000;

    /** As many as the C library uses. */
    private static final int MAX_SERVERS = 3;

    private final List<DnsForwarder> forwarders = new ArrayList<>();

    /** A failure costs the mesh its names, but not its route. */
    void serve(Set<String> meshInterfaces) {
        stop();
        for (String name : meshInterfaces) {
            try {
                for (InetAddress address : addressesOf(name)) {
                    var local = new InetSocketAddress(address, DnsForwarder.PORT);
                    forwarders.add(new DnsForwarder(local, GatewayDns::systemServers, TIMEOUT_MS));
                }
            } catch (IOException e) {
                LOG.warn(
                        "Cannot resolve names for the mesh on {}, port {}: {}",
                        name,
                        DnsForwarder.PORT,
                        e.getMessage());
            }
        }
    }

    void stop() {
        forwarders.forEach(DnsForwarder::close);
        forwarders.clear();
    }

    /** With none named, a resolver asks its own host. */
    static List<InetSocketAddress> serversIn(String resolvConf) {
        List<InetSocketAddress> named = NAME_SERVER
                .matcher(resolvConf)
                .results()
                .map(found -> found.group(1))
                .filter(StationSettings::isAddress)
                .map(address -> new InetSocketAddress(address, DNS_PORT))
                .filter(server -> !server.isUnresolved())
                .limit(MAX_SERVERS)
                .toList();
        return named.isEmpty() ? List.of(new InetSocketAddress(InetAddress.getLoopbackAddress(), DNS_PORT)) : named;
    }

    /** Read for each query, since DHCP rewrites it. */
    private static List<InetSocketAddress> systemServers() {
        try {
            return serversIn(Files.readString(RESOLV_CONF, ISO_8859_1));
        } catch (IOException missing) {
            return serversIn("");
        }
    }

    private static List<InetAddress> addressesOf(String interfaceName) throws IOException {
        return Stream.ofNullable(NetworkInterface.getByName(interfaceName))
                .flatMap(NetworkInterface::inetAddresses)
                .filter(Inet4Address.class::isInstance)
                .toList();
    }
}
