package tributary.node.internal.api;

import java.util.Optional;

/** The one-time code with which someone who can see the device makes its first admin. */
@FunctionalInterface
public interface SetupCode {
    /** Empty once there is an admin. Never blocks. */
    Optional<String> current();
}
