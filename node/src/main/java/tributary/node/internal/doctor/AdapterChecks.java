package tributary.node.internal.doctor;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tributary.config.internal.Settings;
import tributary.device.internal.system.Tools;
import tributary.device.internal.wifi.Adapter;
import tributary.device.internal.wifi.Adapters;
import tributary.device.internal.wifi.HostSettings;
import tributary.device.internal.wifi.MeshAdapters;
import tributary.device.internal.wifi.Phy;

/** Looks at the WiFi adapters, their drivers and the country. It changes nothing. */
final class AdapterChecks {
    private static final Pattern COUNTRY = Pattern.compile("country ([A-Z]{2}):");
    private static final int LAST_CHANNEL = 196;

    private final Settings settings;
    private final HostSettings host;
    private final Adapters adapters;
    private final Tools tools;
    private final List<Finding> findings = new ArrayList<>();

    private AdapterChecks(Settings settings, Adapters adapters, Tools tools) {
        this.settings = settings;
        this.host = HostSettings.read(settings);
        this.adapters = adapters;
        this.tools = tools;
    }

    static List<Finding> run(Settings settings, Adapters adapters, Tools tools) {
        var checks = new AdapterChecks(settings, adapters, tools);
        checks.listAdapters();
        checks.host.droneAdapters().forEach(checks::checkDroneRadio);
        if (checks.host.batman()) {
            checks.checkMeshAdapter();
        }
        return checks.findings;
    }

    private void listAdapters() {
        List<Adapter> present = adapters.list();
        String names = present.stream()
                .map(adapter -> adapter.name() + " (" + (adapter.usb() ? "USB, " : "") + adapter.driver() + ")")
                .collect(Collectors.joining(", "));
        if (!present.isEmpty()) {
            findings.add(Finding.ok("adapters", names));
        } else if (host.batman()) {
            findings.add(Finding.warn(
                    "adapters",
                    "there is no WiFi adapter",
                    "Plug one in. If lsusb shows it already, its driver is missing."));
        }
        if (host.radios().isEmpty()) {
            String example = present.stream()
                    .filter(Adapter::usb)
                    .map(Adapter::name)
                    .findFirst()
                    .orElse("wlan1");
            findings.add(Finding.warn(
                    "radio",
                    "none is set, so this node does not hear the drone itself",
                    "Put radio = [\"monitor:" + example + "\"] in "
                            + settings.home().configFile() + "."));
        }
        present.stream()
                .filter(adapters::isBlocked)
                .map(adapter ->
                        Finding.warn("rfkill", adapter.name() + " is switched off", "Run: sudo rfkill unblock wifi"))
                .forEach(findings::add);
    }

    private void checkDroneRadio(String name) {
        Optional<Adapter> adapter = adapters.find(name);
        if (adapter.isPresent()) {
            findings.add(judgeDroneRadio(adapter.get()));
        } else if (adapters.exists(name)) {
            findings.add(Finding.ok("radio", name + " is no WiFi device, and is read as it is"));
        } else {
            findings.add(Finding.fail("radio", name + " is missing", "Plug it in, or correct the name in radio."));
        }
    }

    private Finding judgeDroneRadio(Adapter adapter) {
        int channel = settings.integer("drone-channel", 1, LAST_CHANNEL);
        try {
            Phy phy = Phy.of(adapter, tools);
            if (!phy.modes().contains("monitor")) {
                return Finding.fail(
                        "radio",
                        adapter.name() + "'s driver, " + adapter.driver() + ", has no monitor mode",
                        "Use an adapter and driver that WFB-ng supports, such as RTL8812AU or RTL8812EU.");
            }
            if (phy.channel(channel).filter(Phy.Channel::mayListen).isEmpty()) {
                return Finding.fail(
                        "radio",
                        adapter.name() + " cannot listen on channel " + channel,
                        "Check drone-channel and country, and that the adapter has this band.");
            }
            return Finding.ok("radio", adapter.name() + " can listen on channel " + channel);
        } catch (IOException e) {
            return Finding.fail("radio", "cannot ask " + adapter.name() + " what it can do", sentence(e));
        }
    }

    private void checkMeshAdapter() {
        boolean ibss = settings.string("mesh-carrier").equalsIgnoreCase("ibss");
        try {
            Adapter adapter = new MeshAdapters(host, adapters, tools).choose(ibss ? Phy.IBSS : Phy.MESH_POINT);
            Phy phy = Phy.of(adapter, tools);
            findings.add(Finding.ok("mesh", adapter.name() + " (" + adapter.driver() + ") can carry the mesh"));
            if (ibss) {
                findings.add(
                        Finding.warn("mesh", "IBSS is open to anyone in range", "Use 802.11s if the adapters can."));
            }
            if (ibss || !phy.twoMeshes()) {
                findings.add(Finding.warn(
                        "pairing",
                        adapter.name() + " cannot hold a second interface, which a receiver needs to pair over the air",
                        "Pair by cable: tributary mesh join --receiver ADDRESS"));
            }
            findings.add(judgeCountry(phy));
        } catch (IOException e) {
            findings.add(Finding.warn("mesh", "this node can be neither relay nor receiver", sentence(e)));
        }
    }

    private Finding judgeCountry(Phy phy) throws IOException {
        Matcher found = COUNTRY.matcher(tools.run("iw", "reg", "get"));
        Optional<String> inForce = found.find() ? Optional.of(found.group(1)) : Optional.empty();
        if (host.country().isPresent() && !host.country().equals(inForce)) {
            return Finding.warn(
                    "country",
                    host.country().get() + " is set, but not in force",
                    "The node applies it when it takes an adapter. If it has: sudo apt install wireless-regdb");
        }
        int channel = settings.integer("mesh-channel", 1, LAST_CHANNEL);
        try {
            phy.sendingMhz(channel);
            return Finding.ok("country", inForce.orElse("none") + ", where the mesh may send on channel " + channel);
        } catch (IOException e) {
            return Finding.fail("country", inForce.orElse("none is set"), sentence(e));
        }
    }

    private static String sentence(IOException problem) {
        return String.valueOf(problem.getMessage());
    }
}
