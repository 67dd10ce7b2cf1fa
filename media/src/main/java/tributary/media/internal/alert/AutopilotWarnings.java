package tributary.media.internal.alert;

import io.dronefleet.mavlink.common.Statustext;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import tributary.media.internal.telemetry.MavlinkFrame;

/** Passes on the autopilot's STATUSTEXT of severity warning and worse. For one thread. */
public final class AutopilotWarnings {
    private static final int MESSAGE_ID = 253;
    private static final int MAV_SEVERITY_CRITICAL = 2;
    private static final int MAV_SEVERITY_WARNING = 4;
    private static final int CHUNK_CHARS = 50;
    private static final int MAX_CHARS = 250;
    private static final long REPEAT_AFTER_MS = 30_000;
    private static final int MAX_RECENT_WARNINGS = 8;
    private static final int MAX_RECENT = 16;

    private final Alerts alerts;
    private final BooleanSupplier armed;
    private final Map<String, Long> toldMs = new HashMap<>();
    private final StringBuilder text = new StringBuilder();
    private int textId;
    private int textSeverity;

    public AutopilotWarnings(Alerts alerts, BooleanSupplier armed) {
        this.alerts = alerts;
        this.armed = armed;
    }

    /** Takes any frame from the drone. */
    public void accept(MavlinkFrame frame, long nowMs) {
        if (frame.messageId() == MESSAGE_ID) {
            frame.as(Statustext.class)
                    .ifPresent(chunk -> accept(chunk.severity().value(), chunk.id(), chunk.text(), nowMs));
        }
    }

    /** A long text comes in chunks that share an id, of which the last is short. */
    private void accept(int severity, int id, String chunk, long nowMs) {
        if (id != textId) {
            tell(nowMs);
        }
        textId = id;
        textSeverity = severity;
        text.append(chunk);
        if (id == 0 || chunk.length() < CHUNK_CHARS || text.length() >= MAX_CHARS) {
            tell(nowMs);
        }
    }

    private void tell(long nowMs) {
        String words = text.toString().replaceAll("\\p{Cc}", " ").strip();
        text.setLength(0);
        if (words.isEmpty() || textSeverity > MAV_SEVERITY_WARNING) {
            return;
        }
        // ArduPilot calls each failed check before arming critical.
        boolean critical = textSeverity <= MAV_SEVERITY_CRITICAL && armed.getAsBoolean();
        toldMs.values().removeIf(atMs -> nowMs - atMs >= REPEAT_AFTER_MS);
        if (toldMs.size() < (critical ? MAX_RECENT : MAX_RECENT_WARNINGS) && toldMs.putIfAbsent(words, nowMs) == null) {
            alerts.announce(
                    "autopilot_warning", words, critical ? Severity.CRITICAL : Severity.WARNING, "Autopilot: " + words);
        }
    }
}
