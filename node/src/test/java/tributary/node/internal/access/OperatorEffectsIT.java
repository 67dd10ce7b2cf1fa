package tributary.node.internal.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import tributary.node.ApiClient;
import tributary.node.NodeProcess;

/** Pairing is an operator's work, but gives no way round what only an admin may do. */
class OperatorEffectsIT {
    @Test
    void anOperatorCanNeitherJoinAMeshNorHandOutAKeyThatIsWithheld() {
        try (NodeProcess base = NodeProcess.prepare()
                        .config("pairing.share-drone-key = false")
                        .launch();
                NodeProcess ridge = NodeProcess.prepare("--device-id", "ridge").launch()) {
            base.awaitReady().put("/wfb/key", Map.of("password", "the drone's")).ok();
            base.put("/role", Map.of("role", "receiver")).ok();
            ApiClient operator = operatorOf(base);
            operator.post("/pair/accept", Map.of("duration_s", 300)).ok();
            Map<String, Object> join = Map.of("receiver_host", base.address(), "timeout_s", 120);

            assertThat(operatorOf(ridge.awaitReady()).post("/pair/join", join).status())
                    .isEqualTo(403);
            assertThat(operator.get("/pair/pending").ok().path("pending")).isEmpty();

            var joined = CompletableFuture.supplyAsync(() -> ridge.post("/pair/join", join));
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> operator.post("/pair/approve/ridge", Map.of("share_drone_key", true))
                                    .status()
                            == 200);
            joined.join().ok();

            assertThat(ridge.home().resolve("mesh/psk.key")).exists();
            assertThat(ridge.home().resolve("wfb/rx.key")).doesNotExist();
        }
    }

    private static ApiClient operatorOf(NodeProcess node) {
        var key = node.post("/keys", Map.of("name", "crew", "role", "operator")).ok();
        return node.withHeader("X-ADOS-Key", key.path("key").asText());
    }
}
