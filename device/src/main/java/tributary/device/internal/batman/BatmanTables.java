package tributary.device.internal.batman;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tributary.config.internal.Json;
import tributary.device.internal.mesh.MeshTables;
import tributary.device.internal.mesh.MeshTables.Gateway;
import tributary.device.internal.mesh.MeshTables.Neighbor;
import tributary.device.internal.mesh.MeshTables.Route;
import tributary.protocol.internal.beacon.Member;

/** Reads batctl's JSON tables, under BATMAN_IV and BATMAN_V. */
final class BatmanTables {
    /** batman-adv keeps the dead for 200 s. The living are heard each second. */
    private static final long GONE_AFTER_MS = 10_000;

    /** The gateway table counts bandwidth and throughput in this unit; the others count kbit/s. */
    private static final int UNIT_KBPS = 100;

    private BatmanTables() {}

    static MeshTables parse(String neighborsJson, String originatorsJson, String gatewaysJson) throws IOException {
        Map<String, Route> routes = rows(originatorsJson)
                .filter(row -> row.path("best").asBoolean())
                .map(row -> new Route(
                        row.path("orig_address").asText(),
                        row.path("neigh_address").asText(),
                        tq(row, 1),
                        null,
                        throughputKbps(row)))
                .collect(Collectors.toMap(Route::dest, route -> route, (first, second) -> first));
        List<Neighbor> neighbors = rows(neighborsJson)
                .map(row -> neighbor(row, routes))
                .sorted(Comparator.comparing(Neighbor::mac))
                .toList();
        List<Gateway> gateways = rows(gatewaysJson)
                .map(row -> new Gateway(
                        row.path("orig_address").asText(),
                        row.path("bandwidth_up").asInt() * UNIT_KBPS,
                        row.path("bandwidth_down").asInt() * UNIT_KBPS,
                        tq(row, UNIT_KBPS),
                        false,
                        false,
                        null))
                .toList();
        return new MeshTables(
                neighbors,
                routes.values().stream()
                        .sorted(Comparator.comparing(Route::dest))
                        .toList(),
                gateways);
    }

    /** A BATMAN_IV neighbour has no TQ of its own; that of the best route to it stands in. */
    private static Neighbor neighbor(JsonNode row, Map<String, Route> routes) {
        String mac = row.path("neigh_address").asText();
        Route route = routes.get(mac);
        return new Neighbor(
                mac,
                row.path("hard_ifname").asText(),
                row.has("throughput") || route == null ? tq(row, 1) : route.tq(),
                row.path("last_seen_msecs").asLong(),
                null,
                throughputKbps(row));
    }

    /** BATMAN_V has no TQ, so its throughput is put on that scale: 85 for each tenfold, from 0.1 to 100 Mbit/s. */
    private static int tq(JsonNode row, int throughputUnitKbps) {
        if (!row.has("throughput")) {
            return row.path("tq").asInt();
        }
        double kbps = Math.max(UNIT_KBPS, row.path("throughput").asDouble() * throughputUnitKbps);
        return (int) Math.min(Member.BEST_TQ, Math.round(85 * Math.log10(kbps / UNIT_KBPS)));
    }

    private static @Nullable Integer throughputKbps(JsonNode row) {
        return row.has("throughput") ? row.path("throughput").asInt() : null;
    }

    private static Stream<JsonNode> rows(String json) throws IOException {
        JsonNode table = Json.MAPPER.readTree(json);
        if (!table.isArray()) {
            throw new IOException("batctl printed no JSON table; it must be version 2021.1 or later");
        }
        return table.valueStream().filter(row -> row.path("last_seen_msecs").asLong() < GONE_AFTER_MS);
    }
}
