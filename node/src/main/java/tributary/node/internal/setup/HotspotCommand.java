package tributary.node.internal.setup;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tributary.node.internal.cli.NodeClient;
import tributary.node.internal.cli.Table;

@Command(name = "hotspot", description = "Show the WiFi network for phones, or turn it on or off.")
public final class HotspotCommand implements Runnable {
    enum Action {
        SHOW,
        ON,
        OFF
    }

    @Parameters(arity = "0..1", paramLabel = "show|on|off", description = "Default: show.")
    Action action = Action.SHOW;

    @Mixin
    NodeClient node = new NodeClient();

    @Override
    public void run() {
        JsonNode status = action == Action.SHOW
                ? node.get("/hotspot")
                : node.put("/hotspot", Map.of("enabled", action == Action.ON));
        node.print(
                status,
                answer -> Table.line(answer, "state", "ssid", "password", "url", "address")
                        + (answer.hasNonNull("reason") ? "\n" + Table.line(answer, "reason") : ""));
    }
}
