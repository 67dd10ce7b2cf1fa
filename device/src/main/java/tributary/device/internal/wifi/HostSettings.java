package tributary.device.internal.wifi;

import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import tributary.config.internal.Settings;
import tributary.dataplane.internal.radio.RadioSpec;
import tributary.device.internal.system.Ipv4;

/** The settings of the WiFi adapters and of batman-adv. */
public record HostSettings(
        boolean batman,
        Optional<String> country,
        String channelWidth,
        List<RadioSpec> radios,
        Optional<String> meshAdapter,
        String algorithm,
        InetAddress subnet) {
    private static final List<String> WIDTHS = List.of("HT20", "HT40+", "HT40-");

    private enum Mesh {
        BATMAN,
        IP
    }

    private enum Algorithm {
        BATMAN_IV,
        BATMAN_V
    }

    public static HostSettings read(Settings settings) {
        var host = new HostSettings(
                settings.choice("mesh", Mesh.class) == Mesh.BATMAN,
                settings.optional("country", HostSettings::parseCountry),
                settings.parse("channel-width", HostSettings::parseWidth),
                settings.list("radio", RadioSpec::parse),
                settings.optional("batman.adapter", name -> new RadioSpec.Monitor(name).interfaceName()),
                settings.choice("batman.algorithm", Algorithm.class).name(),
                settings.parse("batman.subnet", HostSettings::parseSubnet));
        if (host.meshAdapter().filter(host.droneAdapters()::contains).isPresent()) {
            throw settings.invalid("batman.adapter", "this adapter is also a drone radio; the mesh needs its own");
        }
        return host;
    }

    public static String parseWidth(String text) {
        String width = text.toUpperCase(Locale.ROOT);
        if (!WIDTHS.contains(width)) {
            throw new IllegalArgumentException("\"" + text + "\" is not one of " + String.join(", ", WIDTHS));
        }
        return width;
    }

    public List<String> droneAdapters() {
        return radios.stream()
                .filter(RadioSpec.Monitor.class::isInstance)
                .map(radio -> ((RadioSpec.Monitor) radio).interfaceName())
                .toList();
    }

    /** The mesh address of the node that got this number at pairing. */
    public InetAddress meshAddress(int hostNumber) {
        return Ipv4.of(Ipv4.bits(subnet) | hostNumber);
    }

    private static String parseCountry(String text) {
        if (!text.matches("[A-Za-z]{2}")) {
            throw new IllegalArgumentException("\"" + text + "\" is not a two-letter country code such as US or DE");
        }
        return text.toUpperCase(Locale.ROOT);
    }

    private static InetAddress parseSubnet(String text) {
        if (!text.endsWith(".0.0/16")) {
            throw new IllegalArgumentException("\"" + text + "\" is not a /16 network such as 10.223.0.0/16");
        }
        return Ipv4.parse(text.substring(0, text.indexOf('/')));
    }
}
