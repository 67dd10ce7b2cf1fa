package tributary.actors.internal.station;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import tributary.actors.internal.context.RoleContext;
import tributary.actors.internal.health.MemberHealth;
import tributary.actors.internal.mesh.MeshView;
import tributary.actors.internal.status.RoleState;
import tributary.config.internal.Role;
import tributary.device.internal.mesh.MeshNetwork;

/** Composes the station's answers from what is in the snapshot. */
final class Readings {
    private final RoleContext station;
    volatile Optional<MeshView> view = Optional.empty();

    Readings(RoleContext station) {
        this.station = station;
    }

    RoleStatus role() {
        RoleState state = station.snapshot().role();
        boolean capable = station.node.network().capable();
        return new RoleStatus(
                station.node.deviceId(),
                state.role(),
                state.configured(),
                List.of(Role.values()),
                capable,
                state.paired(),
                problem().orElse(null));
    }

    MeshStatus mesh() {
        RoleState state = station.snapshot().role();
        MeshNetwork.State network = station.node.network().state();
        boolean up = state.role() != Role.DIRECT && network.up();
        int peers = view.map(MeshView::peerCount)
                .orElse(OptionalInt.empty())
                .orElseGet(() ->
                        (int) members().stream().filter(MemberHealth::reachable).count() - 1);
        return new MeshStatus(
                state.role(),
                up,
                up ? peers : 0,
                state.meshId().orElse(null),
                network.meshIface(),
                network.batIface(),
                network.carrier(),
                view.flatMap(MeshView::selectedGatewayMac).orElse(null),
                station.snapshot().isPartitioned(station.node.nowMs()),
                problem().orElse(null));
    }

    /** The cluster's word may be a second old. This node knows its own figures, and a receiver its roster, better. */
    List<MemberHealth> members() {
        String self = station.node.deviceId();
        Role role = station.snapshot().role().role();
        long nowMs = station.node.nowMs();
        List<MemberHealth> told = station.snapshot()
                .cluster()
                .map(cluster -> cluster.membersAt(nowMs))
                .orElse(List.of());
        List<String> ids = new ArrayList<>();
        if (role == Role.RECEIVER) {
            ids.add(self);
            ids.addAll(station.snapshot().standing().roster().paired().keySet());
        } else {
            told.forEach(member -> ids.add(member.deviceId()));
        }
        if (!ids.contains(self)) {
            ids.add(self);
        }
        List<MemberHealth> members = new ArrayList<>();
        for (String id : ids) {
            MemberHealth member = told.stream()
                    .filter(candidate -> candidate.deviceId().equals(id))
                    .findFirst()
                    .orElse(new MemberHealth(id, Role.RELAY, "", MemberHealth.ABSENT, false, null, -1));
            members.add(id.equals(self) ? own(member, role) : member);
        }
        return members;
    }

    private MemberHealth own(MemberHealth told, Role role) {
        String status = station.cluster.system().isPresent() ? told.status() : MemberHealth.ABSENT;
        return new MemberHealth(
                told.deviceId(),
                role,
                told.address(),
                status,
                true,
                station.snapshot().figures(),
                0);
    }

    private Optional<String> problem() {
        return station.snapshot()
                .role()
                .problem()
                .or(station.snapshot()::loopProblem)
                .or(station.snapshot().standing()::problem)
                .or(station.cluster::problem)
                .or(station.settings::problem);
    }
}
