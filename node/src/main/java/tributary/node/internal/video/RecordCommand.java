package tributary.node.internal.video;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tributary.node.internal.cli.NodeClient;
import tributary.node.internal.cli.Table;

@Command(name = "record", description = "Record the video, and manage recordings.")
public final class RecordCommand {
    @Command(name = "start", description = "Start recording.")
    void start(@Mixin NodeClient node) {
        node.print(node.post("/recording/start", Map.of()), RecordCommand::describe);
    }

    @Command(name = "stop", description = "Stop recording.")
    void stop(@Mixin NodeClient node) {
        node.print(node.post("/recording/stop", Map.of()), RecordCommand::describe);
    }

    @Command(name = "status", description = "Say whether the node is recording.")
    void status(@Mixin NodeClient node) {
        node.print(node.get("/recording"), RecordCommand::describe);
    }

    @Command(name = "list", description = "List the recordings, newest first.")
    void list(@Mixin NodeClient node) {
        node.print(
                node.get("/recordings"),
                answer -> Table.of(answer.path("recordings"), "no recordings", "name", "bytes", "active"));
    }

    @Command(name = "delete", description = "Delete a recording.")
    void delete(@Mixin NodeClient node, @Parameters(paramLabel = "NAME") String name) {
        node.print(node.delete("/recordings/" + NodeClient.segment(name)), answer -> "deleted " + name);
    }

    private static String describe(JsonNode status) {
        StringBuilder line =
                new StringBuilder("recording: " + status.path("recording").asBoolean());
        if (status.hasNonNull("file")) {
            line.append(", file: ").append(status.path("file").asText());
            line.append(", size: ").append(megabytes(status.path("bytes")));
            line.append(", length: ")
                    .append(status.path("duration_ms").asLong() / 1000)
                    .append(" s");
        } else if (status.path("recording").asBoolean()) {
            line.append(", waiting for a keyframe");
        }
        line.append(", free: ").append(megabytes(status.path("free_bytes")));
        if (status.hasNonNull("stopped_because")) {
            line.append("\nstopped because ")
                    .append(status.path("stopped_because").asText());
        }
        return line.toString();
    }

    private static String megabytes(JsonNode bytes) {
        return String.format(Locale.ROOT, "%.1f MB", bytes.asLong() / 1e6);
    }
}
