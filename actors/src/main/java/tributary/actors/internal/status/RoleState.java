package tributary.actors.internal.status;

import java.util.Optional;
import tributary.actors.internal.mesh.Assignment;
import tributary.config.internal.Role;

/**
 * The role that runs, and what the disk holds for the next start.
 *
 * @param gaveWay it was a receiver until it met a twin
 */
public record RoleState(
        Assignment assignment,
        Role configured,
        boolean paired,
        Optional<String> meshId,
        Optional<String> problem,
        boolean gaveWay) {
    static final RoleState STARTING =
            new RoleState(new Assignment.Direct(), Role.DIRECT, false, Optional.empty(), Optional.empty(), false);

    public Role role() {
        return assignment.role();
    }
}
