package tributary.device.internal.scan;

import org.jspecify.annotations.Nullable;

/**
 * A drone that a scan has heard.
 *
 * @param channel a WiFi channel, or a frequency in MHz
 * @param width as iw names it
 * @param keyOpens false also while the node has no key
 * @param signalDbm null where the driver gives none
 */
public record Sighting(
        int channel,
        String width,
        int linkId,
        boolean keyOpens,
        @Nullable Integer signalDbm,
        int framesPerS) {}
