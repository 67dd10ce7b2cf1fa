package tributary.actors.internal.link;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.relay.Forwarding;

/**
 * The settings of the drone's link that change while the node runs.
 *
 * @param channel a WiFi channel, or a frequency in MHz
 * @param keyFingerprint null while the node has no drone key
 * @param width as iw names it
 * @param txPowerDbm null for the driver's own
 * @param radios those in use, with their interfaces' present names
 */
public record Tuning(
        int channel,
        long maxHoldMs,
        Forwarding forwarding,
        @Nullable String keyFingerprint,
        int linkId,
        String width,
        @Nullable Double txPowerDbm,
        List<String> radios) {}
