package tributary.actors.internal.gateway;

import java.util.Locale;
import java.util.Optional;

/**
 * How the operator wants the receiver's gateway chosen.
 *
 * @param text {@code auto}, {@code off}, or the pinned gateway's MAC in lower case
 */
public record GatewayPreference(String text) {
    public static final GatewayPreference AUTO = new GatewayPreference("auto");
    public static final GatewayPreference OFF = new GatewayPreference("off");

    /** Takes colons or hyphens, and either letter case. */
    public static GatewayPreference pinned(String mac) {
        String normal = mac.strip().toLowerCase(Locale.ROOT).replace('-', ':');
        if (!normal.matches("[0-9a-f]{2}(:[0-9a-f]{2}){5}")) {
            throw new IllegalArgumentException("\"" + mac + "\" is not a MAC address such as AA:BB:CC:DD:EE:01");
        }
        return new GatewayPreference(normal);
    }

    public Optional<String> pinnedMac() {
        return equals(AUTO) || equals(OFF) ? Optional.empty() : Optional.of(text);
    }

    public String mode() {
        return pinnedMac().isPresent() ? "pinned" : text;
    }
}
