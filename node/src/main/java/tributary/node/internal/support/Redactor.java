package tributary.node.internal.support;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tributary.config.internal.Home;
import tributary.config.internal.Json;

/**
 * Takes secrets out of text and JSON: the values that this node knows to be secret, and whatever has the form of one.
 * No log line is meant to hold any, but a library's or another program's may.
 */
final class Redactor {
    private static final String HIDDEN = "(hidden)";
    /** Hiding every occurrence of a shorter value would give it away, and leave little to read. */
    private static final int MIN_SECRET_CHARS = 4;

    private static final Pattern SECRET_NAME = Pattern.compile("(?i).*(password|secret|token|psk|client.id)");
    private static final Pattern URL = Pattern.compile("([A-Za-z][A-Za-z0-9+]{1,15}://)([^\\s/?#\"]*)([^\\s\"]*)");
    private static final List<Pattern> SECRET_FORMS = List.of(
            Pattern.compile("trk_\\w+"),
            Pattern.compile("eyJ[\\w-]+\\.[\\w-]+\\.[\\w-]+"),
            Pattern.compile("\\p{XDigit}{32,}"),
            // Base 64, but not a long path or class name.
            Pattern.compile("(?<![\\w+/])(?=[A-Za-z0-9+/]*\\d)(?=[A-Za-z0-9+/]*[A-Z])[A-Za-z0-9+/]{40,}={0,2}"),
            Pattern.compile("(?i)(?<=\\b(Bearer|Basic) )[\\w.+/=-]{8,}"),
            Pattern.compile("(?i)(?<=(password|passphrase|secret|token|psk)(=|\": ?))(\"[^\"]*\"|\\S+)"));

    private final List<String> secrets = new ArrayList<>();

    /** {@code settings} is the whole tree of them, or empty if they cannot be read. */
    Redactor(JsonNode settings, Home home) {
        learn(settings, false);
        try {
            learn(Json.MAPPER.readTree(home.etc().resolve("hotspot.json").toFile()), false);
        } catch (IOException e) {
            // There is none until a hotspot has run.
        }
        try {
            secrets.add(Files.readString(home.run().resolve("setup-code")).strip());
        } catch (IOException e) {
            // There is none once the node has an admin.
        }
        secrets.removeIf(secret -> secret.length() < MIN_SECRET_CHARS);
        secrets.sort(Comparator.comparingInt(String::length).reversed());
    }

    String redact(String text) {
        String redacted = text;
        for (String secret : secrets) {
            redacted = redacted.replace(secret, HIDDEN);
        }
        redacted = URL.matcher(redacted)
                .replaceAll(url -> Matcher.quoteReplacement(hostOnly(url.group(1), url.group(2), url.group(3))));
        for (Pattern form : SECRET_FORMS) {
            redacted = form.matcher(redacted).replaceAll(HIDDEN);
        }
        return redacted;
    }

    JsonNode redact(JsonNode json) {
        if (json.isObject()) {
            ObjectNode object = Json.MAPPER.createObjectNode();
            for (Map.Entry<String, JsonNode> field : json.properties()) {
                boolean secret = isSecretName(field.getKey())
                        && !field.getValue().asText("").isEmpty();
                object.set(field.getKey(), secret ? new TextNode(HIDDEN) : redact(field.getValue()));
            }
            return object;
        }
        if (json.isArray()) {
            ArrayNode array = Json.MAPPER.createArrayNode();
            json.forEach(element -> array.add(redact(element)));
            return array;
        }
        return json.isTextual() ? new TextNode(redact(json.asText())) : json;
    }

    /** Services take keys and positions in a URL's path and query too. A login may itself hold a slash. */
    private static String hostOnly(String scheme, String authority, String rest) {
        if (rest.contains("@")) {
            return scheme + HIDDEN;
        }
        return scheme + authority.substring(authority.lastIndexOf('@') + 1) + (rest.length() > 1 ? "/" + HIDDEN : rest);
    }

    private void learn(JsonNode json, boolean secret) {
        json.forEachEntry((name, value) -> learn(value, isSecretName(name)));
        if (json.isArray()) {
            json.forEach(element -> learn(element, secret));
        } else if (secret && json.isValueNode() && !json.isNull()) {
            secrets.add(json.asText());
        } else if (json.isTextual() && json.asText().contains("://")) {
            learnFromUrl(json.asText());
        }
    }

    /** A driver may quote a password apart from its URL, and one with a space in it would end the URL early. */
    private void learnFromUrl(String url) {
        Matcher login = Pattern.compile("://[^:/]*:(.*)@").matcher(url);
        if (login.find()) {
            secrets.add(login.group(1));
        }
        Pattern.compile("(?i)(?:password|secret|token|key)=([^&]*)")
                .matcher(url)
                .results()
                .forEach(parameter -> secrets.add(parameter.group(1)));
    }

    private static boolean isSecretName(String name) {
        return SECRET_NAME.matcher(name).matches();
    }
}
