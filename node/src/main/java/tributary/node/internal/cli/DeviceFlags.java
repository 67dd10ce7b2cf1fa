package tributary.node.internal.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import tributary.config.internal.Settings;

/** The flags that describe the device, for the node and for the doctor. Each overrides the setting of its name. */
public final class DeviceFlags {
    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    @Option(
            names = "--home",
            paramLabel = "DIR",
            description = "Keep all files under DIR, not in /etc/ados, /var/lib/ados and /run/ados.")
    @Nullable
    String home;

    @Option(names = "--bind", paramLabel = "ADDR", description = "The only address to listen on and send from.")
    @Nullable
    String bind;

    @Option(
            names = "--mesh",
            paramLabel = "batman|ip",
            description = "Build a WiFi mesh, or use a network that is already there.")
    @Nullable
    String mesh;

    @Option(
            names = "--radio",
            paramLabel = "SOURCE",
            description = "auto, monitor:IFACE, monitor:MAC, pcap:FILE or udp:PORT. Repeatable.")
    List<String> radios = new ArrayList<>();

    @Option(names = "--key", paramLabel = "FILE", description = "The drone's gs.key.")
    @Nullable
    String key;

    @Option(names = "--link-id", paramLabel = "N", description = "The drone's link id. Default: 7669206.")
    @Nullable
    String linkId;

    public boolean namesHome() {
        return home != null;
    }

    /** The settings under all of the command's flags, less those that are no settings. */
    public Settings load(String... otherFlags) {
        Map<String, Object> flags = new HashMap<>();
        for (OptionSpec option : command.commandLine().getParseResult().matchedOptions()) {
            flags.put(option.longestName().substring("--".length()), option.getValue());
        }
        List.of(otherFlags).forEach(flags::remove);
        return Settings.load(flags);
    }
}
