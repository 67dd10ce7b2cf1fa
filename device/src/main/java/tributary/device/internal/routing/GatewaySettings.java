package tributary.device.internal.routing;

import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.Optional;
import tributary.config.internal.Settings;
import tributary.device.internal.system.Ipv4;

/**
 * The settings of internet sharing, with each {@code auto} resolved: on a network that is not ours, it means hands off.
 *
 * @param probe empty when nothing is to be probed
 */
public record GatewaySettings(
        boolean alwaysOffered,
        Optional<InetSocketAddress> probe,
        boolean manageRoutes,
        int downKbps,
        int upKbps,
        int port) {
    private static final String DEFAULT_PROBE = "1.1.1.1:443";
    private static final int MIN_KBPS = 100;
    private static final int MAX_KBPS = 10_000_000;

    private enum GatewayOffer {
        AUTO,
        FORCE_ON,
        FORCE_OFF
    }

    public static GatewaySettings read(Settings settings, boolean batman) {
        GatewayOffer offer = settings.choice("cloud_uplink", GatewayOffer.class);
        Optional<InetSocketAddress> probe = settings.parse("gateway.probe", text -> parseProbe(text, batman));
        String manage = "gateway.manage-routes";
        return new GatewaySettings(
                offer == GatewayOffer.FORCE_ON,
                probe.filter(target -> offer == GatewayOffer.AUTO),
                settings.string(manage).equalsIgnoreCase("auto") ? batman : settings.bool(manage),
                settings.integer("gateway.down-kbps", MIN_KBPS, MAX_KBPS),
                settings.integer("gateway.up-kbps", MIN_KBPS, MAX_KBPS),
                settings.port("gateway.port"));
    }

    private static Optional<InetSocketAddress> parseProbe(String text, boolean batman) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "auto" -> batman ? Optional.of(parseTarget(DEFAULT_PROBE)) : Optional.empty();
            case "off", "false" -> Optional.empty();
            default -> Optional.of(parseTarget(text));
        };
    }

    private static InetSocketAddress parseTarget(String text) {
        String[] parts = text.split(":", -1);
        if (parts.length != 2 || !parts[1].matches("[1-9][0-9]{0,4}")) {
            throw new IllegalArgumentException("\"" + text + "\" is not auto, off or ADDRESS:PORT");
        }
        return new InetSocketAddress(Ipv4.parse(parts[0]), Integer.parseInt(parts[1]));
    }
}
