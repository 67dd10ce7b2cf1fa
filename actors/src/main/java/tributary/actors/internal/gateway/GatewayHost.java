package tributary.actors.internal.gateway;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;

/** What gateway selection asks of the machine. No method blocks, and asking for what is already so costs nothing. */
public interface GatewayHost {
    void send(byte[] datagram, InetSocketAddress to);

    /** Starts or stops doing NAT for the mesh, which is wherever these peers are. */
    void shareInternet(boolean shared, List<InetAddress> peers);

    String interfaceTowards(InetAddress peer);

    /** Points the default route at a gateway, or leaves it to the system. */
    void routeVia(Optional<InetAddress> gateway);

    void show(MeshTopology topology);
}
