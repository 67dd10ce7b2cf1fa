package tributary.actors.internal.role;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import tributary.actors.internal.health.MemberHealth;
import tributary.actors.internal.mesh.MeshView;
import tributary.config.internal.Role;
import tributary.device.internal.mesh.MeshNetwork;

/** Composes the station's answers from what is on the board. */
final class Readings {
    private final RoleContext rig;
    private final Board board;
    volatile Optional<MeshView> view = Optional.empty();

    Readings(RoleContext rig) {
        this.rig = rig;
        this.board = rig.board();
    }

    RoleStatus role() {
        Board.Post post = board.post;
        boolean capable = rig.node().network().capable();
        return new RoleStatus(
                rig.node().deviceId(),
                post.role(),
                post.configured(),
                List.of(Role.values()),
                capable,
                post.paired(),
                problem().orElse(null));
    }

    MeshStatus mesh() {
        Board.Post post = board.post;
        MeshNetwork.State network = rig.node().network().state();
        boolean up = post.role() != Role.DIRECT && network.up();
        int peers = view.map(MeshView::peerCount)
                .orElse(OptionalInt.empty())
                .orElseGet(() ->
                        (int) members().stream().filter(MemberHealth::reachable).count() - 1);
        return new MeshStatus(
                post.role(),
                up,
                up ? peers : 0,
                post.meshId().orElse(null),
                network.meshIface(),
                network.batIface(),
                network.carrier(),
                view.flatMap(MeshView::selectedGatewayMac).orElse(null),
                board.isPartitioned(rig.node().nowMs()),
                problem().orElse(null));
    }

    /** The cluster's word may be a second old. This node knows its own figures, and a receiver its roster, better. */
    List<MemberHealth> members() {
        String self = rig.node().deviceId();
        Role role = board.post.role();
        long nowMs = rig.node().nowMs();
        List<MemberHealth> told =
                board.cluster.map(cluster -> cluster.membersAt(nowMs)).orElse(List.of());
        List<String> ids = new ArrayList<>();
        if (role == Role.RECEIVER) {
            ids.add(self);
            ids.addAll(board.standing.roster().paired().keySet());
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
        String status = rig.cluster().system().isPresent() ? told.status() : MemberHealth.ABSENT;
        return new MemberHealth(told.deviceId(), role, told.address(), status, true, board.figures, 0);
    }

    private Optional<String> problem() {
        return board.post
                .problem()
                .or(board.standing::problem)
                .or(rig.cluster()::problem)
                .or(rig.tuner()::problem);
    }
}
