package tributary.node.internal.doctor;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tributary.config.internal.Home;
import tributary.config.internal.Json;
import tributary.config.internal.Settings;
import tributary.config.internal.SettingsException;
import tributary.device.internal.system.Tools;
import tributary.device.internal.wifi.Adapters;
import tributary.node.internal.cli.DeviceFlags;

@Command(
        name = "doctor",
        description = "Say what is wrong with this device, and how to fix it.",
        sortOptions = false,
        footer = {"", "It changes nothing, and may run beside the node. The exit status is 1 if a check fails."})
public final class DoctorCommand implements Callable<Integer> {
    record Report(boolean ok, List<Finding> findings) {}

    @Mixin
    DeviceFlags flags = new DeviceFlags();

    @Option(names = "--json", description = "Print the findings as JSON.")
    boolean json;

    @Override
    public Integer call() {
        List<Finding> findings = examine();
        boolean ok = findings.stream().noneMatch(finding -> finding.level() == Finding.Level.FAIL);
        if (json) {
            System.out.println(Json.text(new Report(ok, findings)));
        } else {
            findings.forEach(finding -> System.out.println(finding.inWords()));
        }
        return ok ? 0 : 1;
    }

    private List<Finding> examine() {
        Tools tools = Tools.installed();
        List<Finding> findings = new ArrayList<>();
        try {
            Settings settings = flags.load("json");
            findings.addAll(AdapterChecks.run(settings, Adapters.present(), tools));
            findings.addAll(SystemChecks.run(settings, tools));
            findings.addAll(PortChecks.run(settings, tools));
            findings.addAll(AirCheck.run(settings, Adapters.present()));
        } catch (SettingsException e) {
            Path installed = Home.INSTALLED.configFile();
            boolean forbidden = !flags.namesHome() && Files.exists(installed) && !Files.isReadable(installed);
            findings.add(Finding.fail(
                    "settings",
                    String.valueOf(e.getMessage()),
                    forbidden ? "Run: sudo tributary doctor" : "Correct this; the node does not start with it."));
        }
        return findings;
    }
}
