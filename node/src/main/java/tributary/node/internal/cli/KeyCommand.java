package tributary.node.internal.cli;

import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "key", description = "Manage API keys for scripts. Commands use the one in TRIBUTARY_API_KEY.")
final class KeyCommand {
    @Command(name = "list", description = "List the keys.")
    void list(@Mixin NodeClient node) {
        node.print(node.get("/keys"), answer -> Table.of(answer.path("keys"), "No keys.", "name", "role", "id"));
    }

    @Command(name = "add", description = "Make a key and print it, this once.")
    void add(
            @Mixin NodeClient node,
            @Parameters(paramLabel = "NAME") String name,
            @Option(names = "--role", paramLabel = "ROLE", required = true, description = "viewer, operator or admin.")
                    String role) {
        node.print(node.post("/keys", Map.of("name", name, "role", role)), answer -> Table.cell(answer.path("key")));
    }

    @Command(name = "remove", description = "Remove a key, and end its streams and video.")
    void remove(@Mixin NodeClient node, @Parameters(paramLabel = "NAME") String name) {
        node.print(node.delete(Lookup.path(node, "keys", name)), done -> "Removed " + name);
    }
}
