package tributary.actors.internal.status;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tributary.dataplane.internal.report.CombineReport;
import tributary.dataplane.internal.report.RadioReport;
import tributary.dataplane.internal.support.EventSink;

/** Turns the figures into events, one for each change. */
public final class LinkEvents {
    /** Shorter gaps are common on a radio mesh, and no news. */
    static final long SILENCE_MS = 3000;

    private final EventSink events;
    private final Set<String> connected = new HashSet<>();
    private final Set<String> missing = new HashSet<>();
    private long receiverHeardMs;
    private boolean receiverUnreachable;
    private boolean partitioned;

    LinkEvents(EventSink events, long nowMs) {
        this.events = events;
        this.receiverHeardMs = nowMs;
    }

    public static boolean isConnected(CombineReport.Relay relay) {
        return relay.lastSeenMs() >= 0 && relay.lastSeenMs() < SILENCE_MS;
    }

    void relays(List<CombineReport.Relay> relays) {
        Set<String> gone = new HashSet<>(connected);
        for (CombineReport.Relay relay : relays) {
            if (isConnected(relay)) {
                gone.remove(relay.deviceId());
                if (connected.add(relay.deviceId())) {
                    events.publish(
                            "relay_connected", Map.of("device_id", relay.deviceId(), "remote_ip", relay.address()));
                }
            }
        }
        connected.removeAll(gone);
        gone.forEach(deviceId -> events.publish("relay_disconnected", Map.of("device_id", deviceId)));
    }

    void radios(List<RadioReport> radios) {
        for (RadioReport radio : radios) {
            if (radio.present()) {
                missing.remove(radio.name());
            } else if (missing.add(radio.name())) {
                events.publish("wfb_adapter_missing", Map.of("radio", radio.name(), "problem", radio.problem()));
            }
        }
    }

    /** Empty when this node is no relay. */
    void receiver(Optional<RelayStatus> relay, long nowMs) {
        if (relay.isEmpty() || relay.get().report().up()) {
            if (receiverUnreachable && relay.isPresent()) {
                events.publish(
                        "receiver_reachable", Map.of("receiver_ip", relay.get().receiverIp()));
            }
            receiverHeardMs = nowMs;
            receiverUnreachable = false;
        } else if (!receiverUnreachable && nowMs - receiverHeardMs >= SILENCE_MS) {
            receiverUnreachable = true;
            events.publish(
                    "receiver_unreachable", Map.of("receiver_ip", relay.get().receiverIp()));
        }
    }

    void partition(boolean now, List<String> unreachable) {
        if (now != partitioned) {
            partitioned = now;
            events.publish(now ? "partition_detected" : "partition_healed", Map.of("unreachable", unreachable));
        }
    }
}
