package tributary.actors.internal.health;

import org.jspecify.annotations.Nullable;
import tributary.config.internal.Role;

/**
 * One node of the mesh, as the receiver sees it.
 *
 * @param address on the mesh; empty while it is no member
 * @param status Akka's member status in lower case ({@code joining}, {@code weaklyup}, {@code up}, ...), or {@code
 *     absent} for a paired relay that is no member now
 * @param figures the last that it reported, if any
 * @param ageMs how old the figures are; -1 without any
 */
public record MemberHealth(
        String deviceId,
        Role role,
        String address,
        String status,
        boolean reachable,
        @Nullable NodeFigures figures,
        long ageMs) {
    public static final String ABSENT = "absent";
}
