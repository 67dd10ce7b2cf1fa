package tributary.device.internal.wfbng;

import java.util.List;
import java.util.Map;

/** What a WFB-ng 26.8 ground station uses where its file says nothing, as far as it bears on a setting here. */
final class StockDefaults {
    private StockDefaults() {}

    static Map<String, Map<String, Object>> sections() {
        List<Object> streams = List.of(
                stream("video", "udp_direct_rx", 0, PythonLiteral.None.NONE),
                stream("mavlink", "mavlink", 16, 144L),
                stream("tunnel", "tunnel", 32, 160L));
        return Map.of(
                "common", Map.of("wifi_channel", 165L, "wifi_region", "BO"),
                "gs", Map.of("streams", streams, "link_domain", "default"),
                "base", Map.of("bandwidth", 20L, "mcs_index", 1L, "stbc", 1L, "ldpc", 1L, "short_gi", false),
                "gs_base", Map.of("keypair", "gs.key"),
                "mavlink", Map.of("inject_rssi", true, "fec_k", 1L, "fec_n", 2L),
                "tunnel", Map.of("fec_k", 1L, "fec_n", 2L),
                "gs_video", Map.of("peer", "connect://127.0.0.1:5600"),
                "gs_mavlink", Map.of("peer", "connect://127.0.0.1:14550"),
                "gs_tunnel", Map.of("ifaddr", "10.5.0.1/24"));
    }

    private static Map<String, Object> stream(String name, String service, long down, Object up) {
        return Map.of(
                "name",
                name,
                "service_type",
                service,
                "stream_rx",
                down,
                "stream_tx",
                up,
                "profiles",
                List.of("base", "gs_base", name, "gs_" + name));
    }
}
