package tributary.actors.internal.gateway;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import tributary.device.internal.mesh.MeshTables;
import tributary.device.internal.mesh.MeshTables.Gateway;
import tributary.device.internal.mesh.MeshTables.Neighbor;
import tributary.device.internal.mesh.MeshTables.Route;
import tributary.protocol.internal.beacon.Member;

/** The mesh as the operator sees it: its tables with device ids, and only the gateways that work now. */
public record MeshTopology(MeshTables tables, GatewayPreference preference, List<Member> members) {
    public static final MeshTopology EMPTY = new MeshTopology(MeshTables.EMPTY, GatewayPreference.AUTO, List.of());

    /** The tables of a network that keeps none: each peer is one hop away, with the TQ that its beacons measure. */
    static MeshTables measured(List<Peer> peers, GatewayHost host, long nowMs) {
        return new MeshTables(
                peers.stream()
                        .map(peer -> new Neighbor(
                                peer.member().mac(),
                                host.interfaceTowards(peer.address()),
                                peer.member().tq(),
                                nowMs - peer.heardMs(),
                                null,
                                null))
                        .toList(),
                peers.stream()
                        .map(Peer::member)
                        .map(member -> new Route(member.mac(), member.mac(), member.tq(), null, null))
                        .toList(),
                List.of());
    }

    /** Beacons say which gateways work, since batman-adv lists a dead one for minutes; its figures are used if it has them. */
    static List<Gateway> gateways(MeshTables links, List<Member> members, String ownMac, String selectedMac) {
        return members.stream()
                .filter(Member::gateway)
                .map(member -> {
                    Optional<Gateway> listed = links.gateways().stream()
                            .filter(gateway -> gateway.mac().equals(member.mac()))
                            .findFirst();
                    return new Gateway(
                            member.mac(),
                            listed.map(Gateway::classUpKbps).orElse(member.upKbps()),
                            listed.map(Gateway::classDownKbps).orElse(member.downKbps()),
                            listed.map(Gateway::tq).orElse(member.tq()),
                            member.mac().equals(selectedMac),
                            member.mac().equals(ownMac),
                            member.deviceId());
                })
                .toList();
    }

    static MeshTopology of(
            MeshTables links, List<Member> members, String ownMac, String selectedMac, GatewayPreference preference) {
        Map<String, String> ids =
                members.stream().collect(Collectors.toMap(Member::mac, Member::deviceId, (first, second) -> first));
        var tables = new MeshTables(
                links.neighbors().stream()
                        .map(neighbor -> neighbor.named(ids.get(neighbor.mac())))
                        .toList(),
                links.routes().stream()
                        .map(route -> route.named(ids.get(route.dest())))
                        .toList(),
                gateways(links, members, ownMac, selectedMac));
        return new MeshTopology(tables, preference, members);
    }
}
