package tributary.media.internal.alert;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.report.CombineReport;

/** Warns of a node that is hot or short of power, and of a relay that has gone. */
public final class NodeAlerts {
    private static final long RELAY_SILENCE_MS = 3000;
    private static final int COOLED_BY_CELSIUS = 5;

    /** What a member last said of itself. */
    public record NodeHealth(String deviceId, @Nullable Double temperatureC, boolean underVoltage) {}

    private static final class Watch {
        final Hysteresis hot = new Hysteresis(3000, 10_000);
        // A weak supply dips only under load, so a quiet spell proves little.
        final Hysteresis underpowered = new Hysteresis(0, 30_000);
    }

    private final Alerts alerts;
    private final AlertLimits limits;
    private final Map<String, Watch> nodes = new HashMap<>();
    /** Only relays that have been heard, since one that was left at home is no news. */
    private final Map<String, Hysteresis> gone = new HashMap<>();

    public NodeAlerts(Alerts alerts, AlertLimits limits) {
        this.alerts = alerts;
        this.limits = limits;
    }

    /** Whether there is nothing left to watch over, so that no further update is due. */
    public boolean isQuiet() {
        return Stream.of(Condition.NODE_HOT, Condition.NODE_UNDERPOWERED, Condition.RELAY_GONE)
                .allMatch(condition -> alerts.subjects(condition).isEmpty());
    }

    /** {@code members} are those whose figures are fresh. */
    public void update(List<NodeHealth> members, List<CombineReport.Relay> relays, long nowMs) {
        members.forEach(member -> watch(member, nowMs));
        forgetAllBut(
                members.stream().map(NodeHealth::deviceId).toList(),
                nodes,
                Condition.NODE_HOT,
                Condition.NODE_UNDERPOWERED);
        relays.forEach(relay -> watch(relay, nowMs));
        forgetAllBut(relays.stream().map(CombineReport.Relay::deviceId).toList(), gone, Condition.RELAY_GONE);
    }

    private void watch(NodeHealth member, long nowMs) {
        String id = member.deviceId();
        Watch watch = nodes.computeIfAbsent(id, key -> new Watch());
        double celsius = Objects.requireNonNullElse(member.temperatureC(), 0.0);
        if (watch.hot.update(
                celsius >= limits.hotCelsius(), celsius <= limits.hotCelsius() - COOLED_BY_CELSIUS, nowMs)) {
            alerts.raise(Condition.NODE_HOT, id, Severity.WARNING, id + " is hot: " + Math.round(celsius) + " °C");
        } else {
            alerts.clear(Condition.NODE_HOT, id, id + " has cooled down");
        }
        if (watch.underpowered.update(member.underVoltage(), nowMs)) {
            alerts.raise(Condition.NODE_UNDERPOWERED, id, Severity.WARNING, id + " is short of power");
        } else {
            alerts.clear(Condition.NODE_UNDERPOWERED, id, id + " has enough power again");
        }
    }

    private void watch(CombineReport.Relay relay, long nowMs) {
        String id = relay.deviceId();
        boolean silent = relay.lastSeenMs() < 0 || relay.lastSeenMs() >= RELAY_SILENCE_MS;
        if (silent && !gone.containsKey(id)) {
            return;
        }
        if (gone.computeIfAbsent(id, key -> new Hysteresis(0, 3000)).update(silent, nowMs)) {
            alerts.raise(Condition.RELAY_GONE, id, Severity.WARNING, "Relay " + id + " is gone");
        } else {
            alerts.clear(Condition.RELAY_GONE, id, "Relay " + id + " is back");
        }
    }

    private void forgetAllBut(List<String> present, Map<String, ?> watched, Condition... conditions) {
        for (String id : List.copyOf(watched.keySet())) {
            if (!present.contains(id)) {
                watched.remove(id);
                for (Condition condition : conditions) {
                    alerts.withdraw(condition, id);
                }
            }
        }
    }
}
