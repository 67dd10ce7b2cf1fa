package tributary.media.internal.traffic;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;

/** The setting {@code traffic.source}. */
public sealed interface TrafficSource {
    record None() implements TrafficSource {}

    record Sbs(String host, int port) implements TrafficSource {}

    record AircraftJson(URI url) implements TrafficSource {}

    record OpenSky() implements TrafficSource {}

    static TrafficSource parse(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        if (lower.isEmpty() || lower.equals("none")) {
            return new None();
        }
        if (lower.equals("opensky")) {
            return new OpenSky();
        }
        if (lower.startsWith("sbs://")) {
            URI address = withHost(text);
            return new Sbs(address.getHost(), address.getPort() < 0 ? 30003 : address.getPort());
        }
        if (lower.startsWith("http://") || lower.startsWith("https://")) {
            return new AircraftJson(withHost(text));
        }
        throw new IllegalArgumentException(
                "a traffic source is none, opensky, \"sbs://HOST:30003\" or the http:// URL of an aircraft.json");
    }

    static URI webAddress(String text) {
        if (!text.matches("(?i)https?://.*")) {
            throw new IllegalArgumentException("the URL must begin with http:// or https://");
        }
        return withHost(text);
    }

    private static URI withHost(String text) {
        try {
            URI url = new URI(text).parseServerAuthority();
            if (url.getHost() == null || url.getPort() == 0 || url.getPort() > 65535) {
                throw new IllegalArgumentException("the URL needs a host, and a port from 1 to 65535 if any");
            }
            if (url.getUserInfo() != null) {
                throw new IllegalArgumentException("a name or password in the URL is not supported");
            }
            return url;
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("the URL is malformed: " + e.getReason(), e);
        }
    }
}
