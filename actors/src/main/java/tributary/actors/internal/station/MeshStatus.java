package tributary.actors.internal.station;

import org.jspecify.annotations.Nullable;
import tributary.config.internal.Role;

/**
 * The mesh at a glance.
 *
 * @param peerCount the other members that are reachable
 * @param partition a node that was in touch is now cut off from the receiver
 * @param problem what the operator has to fix, in plain words
 */
public record MeshStatus(
        Role role,
        boolean up,
        int peerCount,
        @Nullable String meshId,
        @Nullable String meshIface,
        @Nullable String batIface,
        String carrier,
        @Nullable String selectedGateway,
        boolean partition,
        @Nullable String problem) {}
