package tributary.lab.internal.field;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.FutureTask;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.flight.Wait;

/** What an operator does to add a relay. */
final class Pairing {
    private static final Duration WINDOW = Duration.ofMinutes(3);

    private Pairing() {}

    /** {@code join} is the body of the relay's request: empty to have it find the receiver itself. */
    static void pair(LabNode receiver, LabNode relay, Map<String, ?> join) throws IOException {
        receiver.call("POST", "/pair/accept", Map.of("duration_s", WINDOW.toSeconds()));
        var joining = new FutureTask<>(() -> relay.call("POST", "/pair/join", join));
        relay.host().inside().executor().execute(joining);
        Wait.until(
                relay + " asks to join",
                WINDOW,
                () -> joining.isDone()
                        || receiver.get("/pair/pending")
                                .findValuesAsText("device_id")
                                .contains(relay.id()));
        if (!joining.isDone()) {
            receiver.call("POST", "/pair/approve/" + relay.id(), Map.of());
        }
        relay.host().inside().call(joining::get);
        receiver.call("POST", "/pair/close", Map.of());
    }
}
