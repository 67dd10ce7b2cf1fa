package tributary.actors.internal.role;

import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.relay.Forwarding;

/**
 * The settings of the drone's link that change while the node runs.
 *
 * @param keyFingerprint null while the node has no drone key
 */
public record Tuning(
        int channel,
        long maxHoldMs,
        Forwarding forwarding,
        @Nullable String keyFingerprint) {}
