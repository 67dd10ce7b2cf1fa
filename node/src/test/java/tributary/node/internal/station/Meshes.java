package tributary.node.internal.station;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import tributary.node.ApiClient;
import tributary.node.NodeProcess;

/** The operator's steps, for tests that run several nodes. */
public final class Meshes {
    private Meshes() {}

    public static ConditionFactory eventually(String what) {
        return Awaitility.await(what).atMost(Duration.ofSeconds(90)).pollDelay(Duration.ZERO);
    }

    /** Opens the window, joins and approves. Gives the join's answer. */
    public static JsonNode pair(NodeProcess receiver, NodeProcess relay) {
        String deviceId = relay.get("/role").ok().path("device_id").asText();
        receiver.post("/pair/accept", Map.of("duration_s", 300)).ok();
        var joined = join(relay, Map.of("receiver_host", receiver.address()));
        awaitPending(receiver, deviceId);
        receiver.post("/pair/approve/" + deviceId).ok();
        return joined.join().ok();
    }

    static CompletableFuture<ApiClient.Answer> join(ApiClient relay, Map<String, ?> body) {
        return CompletableFuture.supplyAsync(() -> relay.post("/pair/join", body), task -> new Thread(task).start());
    }

    static JsonNode awaitPending(ApiClient receiver, String deviceId) {
        return eventually(deviceId + "'s request")
                .until(() -> find(receiver.get("/pair/pending").ok().path("pending"), deviceId), JsonNode::isObject);
    }

    static JsonNode find(JsonNode rows, String deviceId) {
        return rows.valueStream()
                .filter(row -> row.path("device_id").asText().equals(deviceId))
                .findFirst()
                .orElse(rows.path(-1));
    }

    /** The status of each reachable node, as that member has it. */
    static Map<String, String> reachable(ApiClient member) {
        Map<String, String> statuses = new TreeMap<>();
        for (JsonNode node : member.get("/cluster/health").ok().path("members")) {
            if (node.path("reachable").asBoolean()) {
                statuses.put(
                        node.path("device_id").asText(), node.path("status").asText());
            }
        }
        return statuses;
    }

    static ApiClient.Answer management(NodeProcess node, String path) {
        return node.get("http://" + node.address() + ":8558" + path);
    }
}
