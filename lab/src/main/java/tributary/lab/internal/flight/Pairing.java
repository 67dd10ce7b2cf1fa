package tributary.lab.internal.flight;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.FutureTask;

/** What an operator does to add a relay. */
public final class Pairing {
    private Pairing() {}

    /** {@code join} is the body of the relay's request: empty to have it find the receiver itself. */
    public static void pair(LabNode receiver, LabNode relay, Map<String, ?> join, Duration window) throws IOException {
        receiver.call("POST", "/pair/accept", Map.of("duration_s", window.toSeconds()));
        var joining = new FutureTask<>(() -> relay.call("POST", "/pair/join", join));
        relay.host().inside().executor().execute(joining);
        Wait.until(
                relay + " asks to join",
                window,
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
