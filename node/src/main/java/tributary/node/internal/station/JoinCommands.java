package tributary.node.internal.station;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tributary.node.internal.cli.CommandException;
import tributary.node.internal.cli.NodeClient;
import tributary.node.internal.cli.Table;

/** The subcommands of {@code tributary mesh} with which a node becomes a relay, and stops being one. */
final class JoinCommands {
    private JoinCommands() {}

    @Command(name = "join", description = "Ask a receiver to pair this node, and become its relay.")
    static final class Join implements Runnable {
        @Mixin
        NodeClient node;

        @Option(names = "--receiver", paramLabel = "HOST", description = "Its address or name. Default: look for it.")
        @Nullable
        String host;

        @Option(names = "--fingerprint", paramLabel = "CODE", description = "Join only the receiver that shows this.")
        @Nullable
        String fingerprint;

        @Option(
                names = "--timeout",
                paramLabel = "SECONDS",
                description = "For its first answer. Default: ${DEFAULT-VALUE}")
        int seconds = 60;

        @Override
        public void run() {
            Map<String, Object> order = new HashMap<>(Map.of("timeout_s", seconds));
            if (host != null) {
                order.put("receiver_host", host);
            }
            if (fingerprint != null) {
                order.put("receiver_fingerprint", fingerprint);
            }
            CountDownLatch answered = new CountDownLatch(1);
            Thread progress = new Thread(() -> showProgress(answered));
            progress.setDaemon(true);
            progress.start();
            Thread cancel = new Thread(this::cancel);
            Runtime.getRuntime().addShutdownHook(cancel);
            try {
                node.print(
                        node.post("/pair/join", order),
                        joined -> "This node is now a relay. "
                                + Table.line(
                                        joined, "mesh_id", "receiver_host", "fingerprint", "receiver_fingerprint"));
            } finally {
                answered.countDown();
                forget(cancel);
            }
        }

        /** On standard error, which leaves the output to {@code --json}. */
        private void showProgress(CountDownLatch answered) {
            String shown = "";
            try {
                while (!answered.await(300, TimeUnit.MILLISECONDS)) {
                    JsonNode status = node.get("/pair/join");
                    String line = describe(status);
                    if (Set.of("searching", "waiting")
                                    .contains(status.path("phase").asText())
                            && !line.equals(shown)) {
                        System.err.println(line);
                        shown = line;
                    }
                }
            } catch (CommandException | InterruptedException e) {
                // The join's own answer says what went wrong.
            }
        }

        private static String describe(JsonNode status) {
            String own =
                    "This node's fingerprint: " + status.path("fingerprint").asText() + ". ";
            return status.hasNonNull("receiver_fingerprint")
                    ? own + "The receiver's: "
                            + status.path("receiver_fingerprint").asText()
                            + ". If it shows the same two, approve this node there."
                    : own + "Looking for the receiver...";
        }

        /** After Ctrl-C, the node must not go on asking. */
        private void cancel() {
            try {
                node.delete("/pair/join");
            } catch (CommandException e) {
                System.err.println("tributary: the join may still be waiting: " + e.getMessage());
            }
        }

        private static void forget(Thread hook) {
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException e) {
                // It is running already.
            }
        }
    }

    @Command(name = "leave", description = "Forget this node's pairing, and return to the direct role.")
    static final class Leave implements Runnable {
        @Mixin
        NodeClient node;

        @Override
        public void run() {
            node.print(node.post("/pair/leave", Map.of()), RoleCommand::describe);
        }
    }
}
