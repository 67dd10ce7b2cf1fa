package tributary.media.internal.flight;

import java.util.Locale;
import java.util.Map;
import tributary.media.internal.alert.Alert;
import tributary.protocol.internal.flightlog.FlightLogFormat.Event;

/** Puts any of a node's events into the words that the log keeps. */
public final class EventWords {
    private EventWords() {}

    public static Event of(String kind, Object payload) {
        if (payload instanceof Alert alert) {
            return new Event(kind, alert.severity().name().toLowerCase(Locale.ROOT), alert.text());
        }
        String words = Character.toUpperCase(kind.charAt(0)) + kind.substring(1).replace('_', ' ');
        Object device = payload instanceof Map<?, ?> fields ? fields.get("device_id") : null;
        return new Event(kind, "info", device == null ? words : words + ": " + device);
    }
}
