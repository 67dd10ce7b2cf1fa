package tributary.actors.internal.station;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tributary.config.internal.Role;

/**
 * The role that runs, and the one that is kept for the next start.
 *
 * @param paired whether this node holds a pairing, which the relay role needs
 * @param problem why the configured role does not run, or runs only in part
 */
public record RoleStatus(
        String deviceId,
        Role role,
        Role configured,
        List<Role> supported,
        boolean meshCapable,
        boolean paired,
        @Nullable String problem) {}
