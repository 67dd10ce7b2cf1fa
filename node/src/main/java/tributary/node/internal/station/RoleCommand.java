package tributary.node.internal.station;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tributary.config.internal.Role;
import tributary.node.internal.cli.NodeClient;
import tributary.node.internal.cli.Table;

/** {@code tributary role}. */
@Command(
        name = "role",
        description = "Show or switch this node's role.",
        subcommands = {RoleCommand.Show.class, RoleCommand.Switch.class})
public final class RoleCommand {
    @Command(name = "show", description = "Show the role that runs, and the one kept for the next start.")
    static final class Show implements Runnable {
        @Mixin
        NodeClient node;

        @Override
        public void run() {
            node.print(node.get("/role"), RoleCommand::describe);
        }
    }

    @Command(name = "set", description = "Switch the role. If the new one cannot start, the old one runs on.")
    static final class Switch implements Runnable {
        @Mixin
        NodeClient node;

        @Parameters(paramLabel = "ROLE", description = "One of ${COMPLETION-CANDIDATES}.")
        Role role = Role.DIRECT;

        @Override
        public void run() {
            node.print(node.put("/role", Map.of("role", role.toString())), RoleCommand::describe);
        }
    }

    static String describe(JsonNode role) {
        return "current: " + role.path("role").asText() + ", " + Table.line(role, "configured", "mesh_capable")
                + note(role, "problem");
    }

    /** A further line for a field that is mostly null. */
    static String note(JsonNode answer, String field) {
        return answer.hasNonNull(field) ? "\n" + Table.line(answer, field) : "";
    }
}
