package tributary.device.internal.hotspot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.util.Optional;
import tributary.config.internal.Settings;
import tributary.dataplane.internal.radio.RadioSpec;
import tributary.device.internal.system.Ipv4;

/** The keys of {@code hotspot.conf}, which explains them, but for the switch. */
public record HotspotSettings(
        Optional<String> adapter, int channel, String ssid, Optional<String> password, InetAddress address) {
    public static final String SWITCH = "hotspot.enabled";

    private static final int LONGEST_SSID_BYTES = 32;

    public static HotspotSettings read(Settings settings, String deviceId) {
        return new HotspotSettings(
                settings.optional("hotspot.adapter", name -> new RadioSpec.Monitor(name).interfaceName()),
                settings.integer("hotspot.channel", 1, 11),
                settings.optional("hotspot.ssid", HotspotSettings::checkSsid)
                        .orElse("Tributary-" + deviceId.substring(Math.max(0, deviceId.length() - 4))),
                settings.optional("hotspot.password", HotspotSettings::checkPassword),
                settings.parse("hotspot.address", HotspotSettings::parseAddress));
    }

    static String checkPassword(String text) {
        if (!text.matches("[ -~]{8,63}")) {
            throw new IllegalArgumentException("WPA2 takes 8 to 63 ASCII characters");
        }
        return text;
    }

    /** The address in the hotspot's /24 that ends so. */
    String host(int lastByte) {
        return Ipv4.of((Ipv4.bits(address) & ~0xff) | lastByte).getHostAddress();
    }

    @Override
    public String toString() {
        return ssid;
    }

    private static String checkSsid(String text) {
        if (text.isEmpty() || text.getBytes(UTF_8).length > LONGEST_SSID_BYTES) {
            throw new IllegalArgumentException("a network's name has 1 to " + LONGEST_SSID_BYTES + " bytes");
        }
        return text;
    }

    private static InetAddress parseAddress(String text) {
        InetAddress address = Ipv4.parse(text);
        if (!address.isSiteLocalAddress() || !text.endsWith(".1")) {
            throw new IllegalArgumentException("\"" + text + "\" is not a private address that ends in .1");
        }
        return address;
    }
}
