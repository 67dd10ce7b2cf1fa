package tributary.node.internal.mesh;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tributary.node.internal.cli.NodeClient;
import tributary.node.internal.cli.Table;

/** The subcommands of {@code tributary mesh} that show its tables and choose its gateway. */
public final class MeshTableCommands {
    private MeshTableCommands() {}

    @Command(name = "neighbors", description = "List the nodes that this one hears directly.")
    public static final class Neighbors implements Runnable {
        @Mixin
        NodeClient node;

        @Override
        public void run() {
            print(node, "neighbors", "mac", "device_id", "iface", "tq", "last_seen_ms");
        }
    }

    @Command(name = "routes", description = "List the best next hop to each node.")
    public static final class Routes implements Runnable {
        @Mixin
        NodeClient node;

        @Override
        public void run() {
            print(node, "routes", "dest", "device_id", "next_hop", "tq");
        }
    }

    @Command(name = "gateways", description = "List the nodes whose uplink works.")
    public static final class Gateways implements Runnable {
        @Mixin
        NodeClient node;

        @Override
        public void run() {
            print(node, "gateways", "mac", "device_id", "tq", "class_down_kbps", "class_up_kbps", "selected");
        }
    }

    @Command(name = "gateway", description = "On the receiver: pin a gateway, let it choose, or use none.")
    public static final class Gateway implements Runnable {
        @Mixin
        NodeClient node;

        @Parameters(paramLabel = "auto|off|MAC|DEVICE_ID", description = "A device id must be a gateway now.")
        String choice = "";

        @Override
        public void run() {
            Map<String, String> body = choice.toLowerCase(Locale.ROOT).matches("auto|off")
                    ? Map.of("mode", choice)
                    : Map.of("mode", "pinned", "pinned_mac", mac());
            node.print(node.put("/mesh/gateway_preference", body), answer -> Table.line(answer, "mode", "pinned_mac"));
        }

        private String mac() {
            for (JsonNode gateway : node.get("/mesh/gateways").path("gateways")) {
                if (gateway.path("device_id").asText().equals(choice)) {
                    return gateway.path("mac").asText();
                }
            }
            return choice;
        }
    }

    private static void print(NodeClient node, String table, String... columns) {
        node.print(node.get("/mesh/" + table), answer -> Table.of(answer.path(table), "No " + table + ".", columns));
    }
}
