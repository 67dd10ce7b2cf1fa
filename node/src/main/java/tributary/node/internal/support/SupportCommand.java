package tributary.node.internal.support;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tributary.config.internal.AtomicFiles;
import tributary.config.internal.Home;
import tributary.config.internal.Json;
import tributary.config.internal.Settings;
import tributary.config.internal.SettingsException;
import tributary.node.internal.cli.CommandException;
import tributary.node.internal.cli.DeviceFlags;
import tributary.node.internal.cli.NodeClient;
import tributary.node.internal.doctor.DoctorCommand;

@Command(
        name = "support",
        description = "Make an archive for a bug report: versions, the doctor's findings, settings and logs.",
        sortOptions = false,
        footer = {"", "It holds no keys, passwords or tokens. The node need not be running."})
final class SupportCommand implements Callable<Integer> {
    @Option(
            names = {"-o", "--file"},
            paramLabel = "FILE",
            description = "Where to write it. Default: ${DEFAULT-VALUE}")
    Path file = Path.of(SupportArchive.FILE_NAME);

    @Option(names = "--positions", description = "Add where the drone, the nodes and other aircraft are.")
    boolean withPositions;

    @Mixin
    DeviceFlags flags = new DeviceFlags();

    @Override
    public Integer call() throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new CommandException(file + " is not a regular file; name the archive itself with --file");
        }
        SupportArchive archive;
        try {
            archive = gather(flags.load("file", "positions"));
        } catch (SettingsException e) {
            System.err.println("The settings cannot be read, so the archive holds little: " + e.getMessage());
            archive = withoutSettings(e);
        }
        AtomicFiles.write(file.toAbsolutePath(), archive.zip());
        System.out.println("Wrote " + file + (withPositions ? ", with positions." : ", without positions."));
        return 0;
    }

    private SupportArchive gather(Settings settings) {
        SupportArchive archive = new SupportArchive(settings.home(), Optional.of(settings));
        NodeClient node = null;
        try {
            archive.addAnswer(SupportArchive.DOCTOR_ROUTE, DoctorCommand.reportOn(settings));
            node = DoctorCommand.nodeOf(settings).orElse(null);
        } catch (SettingsException e) {
            archive.addAnswer(SupportArchive.DOCTOR_ROUTE, badSettings(String.valueOf(e.getMessage())));
        }
        if (node == null) {
            System.err.println("The node is not running, so the archive lacks its state.");
            return archive;
        }
        for (String route : SupportArchive.routes(withPositions)) {
            try {
                archive.addAnswer(route, node.get(route));
            } catch (CommandException e) {
                // Otherwise the route is one of another role's.
                if (e.exitCode() != CommandException.FAILED) {
                    System.err.println("The archive lacks the node's state: " + e.getMessage());
                    break;
                }
            }
        }
        return archive;
    }

    /** Which values are secret is unknown then, and the message may quote one, so only its place is kept. */
    private static SupportArchive withoutSettings(SettingsException failure) {
        SupportArchive archive = new SupportArchive(Home.INSTALLED, Optional.empty());
        String place = String.valueOf(failure.getMessage()).replaceFirst("(?s): .*", "");
        archive.addAnswer(SupportArchive.DOCTOR_ROUTE, badSettings(place));
        return archive;
    }

    private static JsonNode badSettings(String problem) {
        return Json.MAPPER.valueToTree(Map.of("ok", false, "bad_settings", problem));
    }
}
