package tributary.node.internal.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.Scanner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tributary.config.internal.Settings;
import tributary.dataplane.internal.support.Refusal;
import tributary.node.internal.cli.CommandException;
import tributary.node.internal.cli.NodeClient;

@Command(
        name = "reset",
        description = "Erase this node's users, keys, pairings and changed settings.",
        sortOptions = false,
        footer = {
            "",
            "Recordings, flight logs and tributary.conf stay. The node stops, and its service starts it afresh."
        })
public final class ResetCommand implements Runnable {
    @Option(names = "--yes", description = "Do not ask.")
    boolean yes;

    @Option(names = "--offline", description = "For a node that does not run: have its next start reset it.")
    boolean offline;

    @Option(names = "--home", paramLabel = "DIR", description = "With --offline: the node's --home.")
    @Nullable
    String home;

    @Mixin
    NodeClient node = new NodeClient();

    @Override
    public void run() {
        if (offline) {
            orderOffline();
            return;
        }
        if (home != null) {
            throw new CommandException("--home goes with --offline; name a running node with --url");
        }
        String deviceId = node.get("/node").path("device_id").asText();
        confirm(deviceId);
        node.print(node.post("/factory-reset", Map.of("confirm", deviceId)), answer -> "The node is being reset.");
    }

    private void orderOffline() {
        Settings settings = Settings.load(home == null ? Map.of() : Map.of("home", home));
        confirm("the node in " + settings.home().etc());
        try {
            FactoryReset.order(settings);
        } catch (Refusal e) {
            throw new CommandException(e.getMessage());
        }
        System.out.println("The node will be reset at its next start.");
    }

    private void confirm(String which) {
        if (yes) {
            return;
        }
        System.err.print("This erases the users, keys and pairings of " + which + ". Type reset to go on: ");
        var input = new Scanner(System.in, UTF_8);
        if (!input.hasNextLine() || !input.nextLine().strip().equals("reset")) {
            throw new CommandException("nothing was erased");
        }
    }
}
