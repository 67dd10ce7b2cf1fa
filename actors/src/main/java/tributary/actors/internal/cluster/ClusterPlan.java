package tributary.actors.internal.cluster;

import akka.actor.Address;
import akka.cluster.Member;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import tributary.config.internal.Role;
import tributary.config.internal.tls.Credentials;

/** The member that this node is to be. Any change to it takes a new actor system. */
public record ClusterPlan(Role role, String deviceId, InetAddress own, InetAddress receiver, Credentials credentials) {
    public static final int PORT = 2552;
    static final String SYSTEM_NAME = "tributary";
    private static final String DEVICE_ROLE = "device:";

    static String deviceIdOf(Member member) {
        return member.getRoles().stream()
                .filter(role -> role.startsWith(DEVICE_ROLE))
                .map(role -> role.substring(DEVICE_ROLE.length()))
                .findFirst()
                .orElse("");
    }

    static List<String> roles(Role role, String deviceId) {
        return List.of(role.toString(), DEVICE_ROLE + deviceId);
    }

    static Address addressOf(InetAddress node) {
        return new Address("akka", SYSTEM_NAME, host(node), PORT);
    }

    Address receiverAddress() {
        return addressOf(receiver);
    }

    /** A relay's largest message is gossip. The receiver's is the overview, which may fill one of Akka's frames. */
    int maxInboundFrameBytes() {
        return (role == Role.RECEIVER ? 64 : 256) * 1024;
    }

    Config akkaConfig() {
        Config common = ConfigFactory.parseResources("tributary/cluster-system.conf");
        return ConfigFactory.parseMap(Map.of(
                        "akka.remote.artery.canonical.hostname", host(own),
                        "akka.remote.artery.canonical.port", PORT,
                        "akka.remote.artery.advanced.tcp.outbound-client-hostname", host(own),
                        "akka.cluster.roles", roles(role, deviceId)))
                .withFallback(common.getConfig(role.toString()))
                .withFallback(common)
                .withFallback(ConfigFactory.defaultReference());
    }

    private static String host(InetAddress address) {
        return address instanceof Inet6Address ? "[" + address.getHostAddress() + "]" : address.getHostAddress();
    }
}
