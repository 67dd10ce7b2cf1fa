package tributary.lab.internal.lean;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import tributary.dataplane.internal.relay.Forwarding;
import tributary.lab.internal.flight.DeliveryLog;
import tributary.lab.internal.flight.Deployment;
import tributary.lab.internal.flight.Flight;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.flight.Wait;
import tributary.protocol.wfb.ForwardHeader;

/**
 * Flies cases over real nodes on test hosts. Every byte that a host sends counts, the cluster's too. Relays that a case
 * does not need are killed, so cases come in the order of their size.
 */
final class RealField implements AutoCloseable {
    private static final int MBIT_PER_S = 8;
    private static final Duration STEP = Duration.ofMillis(20);
    private static final Duration SETTLE = Duration.ofSeconds(5);
    private static final Duration WARM_UP = Duration.ofSeconds(30);

    private final Deployment deployment;
    private final List<LabNode> alive;

    RealField(int relays, long seed) throws IOException {
        deployment = new Deployment(
                Files.createTempDirectory("tributary-lean"),
                relays,
                MBIT_PER_S,
                Deployment.Radios.UDP,
                Case.LOSS_RUN,
                seed);
        alive = new ArrayList<>(deployment.relays());
    }

    void start(Forwarding forwarding) throws IOException {
        for (LabNode relay : alive) {
            relay.host().delay(Case.MESH_DELAY_MS, Case.MESH_JITTER_MS);
        }
        deployment.start("forwarding = " + forwarding);
        hear(Case.deafReceiver(alive.size()), WARM_UP);
    }

    Outcome fly(Case field, Duration flight) throws IOException {
        while (alive.size() > field.relays()) {
            kill(alive.get(0));
        }
        for (LabNode node : deployment.nodes()) {
            node.host().impair(List.of(), (int) Math.round(100 * field.meshLoss()));
        }
        hear(field, SETTLE);
        long from = deployment.flight().deliveries().mark();
        long meshBefore = meshBytes();
        long stockBefore = stockBytes();
        int kills = field.killsPushers() ? alive.size() / 2 : 0;
        for (int done = 0; done <= kills; done++) {
            hear(field, flight.dividedBy(kills + 1));
            if (done < kills) {
                kill(pusher());
            }
        }
        long mesh = meshBytes() - meshBefore;
        long stock = stockBytes() - stockBefore;
        DeliveryLog.Score score = deployment.flight().scoreSince(from);
        return new Outcome(mesh, stock, score.sent() * Flight.payloadBytes(), score, Map.of());
    }

    @Override
    public void close() throws IOException {
        deployment.close();
    }

    private void hear(Case field, Duration length) {
        long startNs = System.nanoTime();
        for (long sinceNs = 0; sinceNs < length.toNanos(); sinceNs = System.nanoTime() - startNs) {
            for (int node = 0; node <= alive.size(); node++) {
                LabNode hearer = node == 0 ? deployment.receiver() : alive.get(node - 1);
                deployment.radioOf(hearer).setLoss(field.hearing().loss(node, sinceNs / 1e9));
            }
            Wait.sleep(STEP);
        }
    }

    private LabNode pusher() throws IOException {
        for (JsonNode listed : deployment.receiver().get("/wfb/receiver/relays").path("relays")) {
            for (LabNode relay : alive) {
                if (relay.id().equals(listed.path("device_id").asText())
                        && listed.path("state").asText().matches("pushing|all")) {
                    return relay;
                }
            }
        }
        throw new IOException("no relay is pushing");
    }

    /** Its radio goes with it, so that nothing counts as possible that only a dead relay heard. */
    private void kill(LabNode relay) {
        deployment.radioOf(relay).setLoss(1);
        relay.kill();
        alive.remove(relay);
    }

    private long meshBytes() throws IOException {
        long bytes = 0;
        for (LabNode node : deployment.nodes()) {
            bytes += node.host().bytesSent();
        }
        return bytes;
    }

    private long stockBytes() {
        return deployment.relays().stream()
                .mapToLong(relay -> deployment.radioOf(relay).bytesHeard(Outcome.HEADER_BYTES + ForwardHeader.BYTES))
                .sum();
    }
}
