package tributary.node.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "audit", description = "Show who changed what, newest first.")
final class AuditCommand implements Runnable {
    @Mixin
    NodeClient node;

    @Option(
            names = "--limit",
            paramLabel = "N",
            description = "How many entries, up to 1000. Default: ${DEFAULT-VALUE}")
    int limit = 50;

    @Override
    public void run() {
        node.print(node.get("/audit?limit=" + limit), answer -> {
            JsonNode entries = answer.path("entries");
            for (JsonNode entry : entries) {
                ((ObjectNode) entry)
                        .put(
                                "time",
                                Instant.ofEpochSecond(entry.path("at_ms").asLong() / 1000)
                                        .toString());
            }
            return Table.of(entries, "Nothing has been changed.", "time", "actor", "origin", "outcome", "action");
        });
    }
}
