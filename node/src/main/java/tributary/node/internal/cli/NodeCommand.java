package tributary.node.internal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import tributary.config.internal.Settings;
import tributary.node.internal.core.Logging;
import tributary.node.internal.core.Node;

@Command(
        name = "node",
        description = "Run this device's node.",
        sortOptions = false,
        footer = {"", "Each flag is also a key of tributary.conf, and overrides it."})
final class NodeCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Option(
            names = "--home",
            paramLabel = "DIR",
            description = "Keep all files under DIR, not in /etc/ados, /var/lib/ados and /run/ados.")
    @Nullable
    String home;

    @Option(names = "--device-id", paramLabel = "ID", description = "This device's name. Default: made once and kept.")
    @Nullable
    String deviceId;

    @Option(names = "--bind", paramLabel = "ADDR", description = "The only address to listen on and send from.")
    @Nullable
    String bind;

    @Option(
            names = "--mesh",
            paramLabel = "batman|ip",
            description = "Build a WiFi mesh, or use a network that is already there.")
    @Nullable
    String mesh;

    @Option(names = "--radio", paramLabel = "SOURCE", description = "monitor:IFACE, pcap:FILE or udp:PORT. Repeatable.")
    List<String> radios = new ArrayList<>();

    @Option(names = "--key", paramLabel = "FILE", description = "The drone's gs.key.")
    @Nullable
    String key;

    @Option(names = "--link-id", paramLabel = "N", description = "The drone's link id. Default: 7669206.")
    @Nullable
    String linkId;

    @Option(
            names = "--output",
            paramLabel = "HOST:PORT",
            description = "Where the video goes. Repeatable. Default: 127.0.0.1:5600.")
    List<String> outputs = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Map<String, Object> flags = new HashMap<>();
        for (OptionSpec option : spec.commandLine().getParseResult().matchedOptions()) {
            flags.put(option.longestName().substring("--".length()), option.getValue());
        }
        Settings settings = Settings.load(flags);
        Logging.setDetail(settings.choice("log-level", Logging.Detail.class));
        Node node = start(settings);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            node.close();
            Logging.stop();
        }));
        System.out.println("Node " + node.context().deviceId() + " is ready at " + node.url());
        Thread.currentThread().join();
        return 0;
    }

    private static Node start(Settings settings) throws IOException {
        try {
            return Node.start(settings, List.of());
        } catch (IOException | RuntimeException e) {
            Logging.stop();
            throw e;
        }
    }
}
