package tributary.device.internal.mesh;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A mesh's links as one node sees them. TQ runs from 0 to 255; only BATMAN_V estimates a throughput. */
public record MeshTables(List<Neighbor> neighbors, List<Route> routes, List<Gateway> gateways) {
    public static final MeshTables EMPTY = new MeshTables(List.of(), List.of(), List.of());

    public record Neighbor(
            String mac,
            String iface,
            int tq,
            long lastSeenMs,
            @Nullable String deviceId,
            @Nullable Integer throughputKbps) {
        public Neighbor named(@Nullable String id) {
            return new Neighbor(mac, iface, tq, lastSeenMs, id, throughputKbps);
        }
    }

    public record Route(
            String dest,
            String nextHop,
            int tq,
            @Nullable String deviceId,
            @Nullable Integer throughputKbps) {
        public Route named(@Nullable String id) {
            return new Route(dest, nextHop, tq, id, throughputKbps);
        }
    }

    /** A node that offers its internet connection; {@code local} when it is this one. */
    public record Gateway(
            String mac,
            int classUpKbps,
            int classDownKbps,
            int tq,
            boolean selected,
            boolean local,
            @Nullable String deviceId) {}

    public Optional<Gateway> selected() {
        return gateways.stream().filter(Gateway::selected).findFirst();
    }
}
