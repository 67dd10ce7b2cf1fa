package tributary.node.internal.api;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import tributary.config.internal.Settings;

/** How a node serves HTTP. */
public record ApiSettings(int port, Set<String> allowedOrigins, Optional<Https> https) {
    /** With {@code selfMade}, the node writes the two files if they are missing. */
    record Https(int port, Path certificate, Path key, boolean selfMade, boolean only) {}

    public static ApiSettings from(Settings settings) {
        return new ApiSettings(
                settings.port("api.port"),
                Set.copyOf(settings.list("api.allowed-origins", ApiSettings::origin)),
                Optional.of(https(settings)).filter(https -> settings.bool("api.https.enabled")));
    }

    private static Https https(Settings settings) {
        Path etc = settings.home().etc();
        Optional<Path> certificate = settings.optional("api.https.certificate", etc::resolve);
        Optional<Path> key = settings.optional("api.https.key", etc::resolve);
        if (certificate.isPresent() != key.isPresent()) {
            throw settings.invalid(
                    key.isPresent() ? "api.https.key" : "api.https.certificate",
                    "set both the certificate and its key, or neither");
        }
        return new Https(
                settings.port("api.https.port"),
                certificate.orElse(etc.resolve("https/certificate.pem")),
                key.orElse(etc.resolve("https/key.pem")),
                certificate.isEmpty(),
                settings.bool("api.https.only"));
    }

    private static String origin(String text) {
        String origin = text.toLowerCase(Locale.ROOT).replaceFirst("/$", "");
        if (!origin.matches("https?://([a-z0-9._-]+|\\[[0-9a-f:]+])(:[0-9]{1,5})?")) {
            throw new IllegalArgumentException("\"" + text + "\" is not an origin such as https://ops.example.org");
        }
        return origin.replaceFirst("^(http://.*):80$", "$1").replaceFirst("^(https://.*):443$", "$1");
    }
}
