package tributary.node.internal.mesh;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.actors.internal.gateway.MeshTopology;
import tributary.actors.internal.mesh.MeshView;
import tributary.dataplane.internal.support.EventSink;
import tributary.device.internal.mesh.MeshTables;
import tributary.device.internal.mesh.MeshTables.Gateway;
import tributary.device.internal.mesh.MeshTables.Neighbor;
import tributary.device.internal.system.Macs;
import tributary.protocol.internal.beacon.Member;

/** The latest picture of the mesh, for any thread, and the events that its changes raise. */
public final class MeshWatch implements MeshView {
    private static final Logger LOG = LoggerFactory.getLogger(MeshWatch.class);

    /** The MACs are null where there was, or is, no gateway. */
    record GatewayChanged(
            @Nullable String mac,
            @Nullable String deviceId,
            @Nullable String previousMac) {}

    private final EventSink events;
    private final boolean batman;
    private volatile MeshTopology picture = MeshTopology.EMPTY;

    MeshWatch(EventSink events, boolean batman) {
        this.events = events;
        this.batman = batman;
    }

    public MeshTopology picture() {
        return picture;
    }

    /** A plain IP network has no tables of its own, and a relay there measures only the receiver. */
    @Override
    public OptionalInt peerCount() {
        return batman ? OptionalInt.of(picture.tables().routes().size()) : OptionalInt.empty();
    }

    @Override
    public Optional<String> selectedGatewayMac() {
        return picture.tables().selected().map(Gateway::mac);
    }

    @Override
    public Optional<String> macOf(String deviceId) {
        return picture.members().stream()
                .filter(member -> member.deviceId().equals(deviceId))
                .map(Member::mac)
                .findFirst()
                .or(() -> batman ? Optional.empty() : Optional.of(Macs.derivedFrom(deviceId)));
    }

    void show(MeshTopology next) {
        MeshTables before = picture.tables();
        MeshTables after = next.tables();
        picture = next;
        announce("neighbor_leave", before.neighbors(), after.neighbors());
        announce("neighbor_join", after.neighbors(), before.neighbors());
        var change = new GatewayChanged(
                after.selected().map(Gateway::mac).orElse(null),
                after.selected().map(Gateway::deviceId).orElse(null),
                before.selected().map(Gateway::mac).orElse(null));
        if (!Objects.equals(change.mac(), change.previousMac())) {
            LOG.info("The gateway is now {}", Objects.requireNonNullElse(change.deviceId(), "none"));
            events.publish("gateway_changed", change);
        }
    }

    private void announce(String kind, List<Neighbor> these, List<Neighbor> butNotThose) {
        these.stream()
                .filter(neighbor ->
                        butNotThose.stream().noneMatch(other -> other.mac().equals(neighbor.mac())))
                .forEach(neighbor -> events.publish(kind, neighbor));
    }
}
