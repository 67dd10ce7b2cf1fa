package tributary.protocol.internal.rtsp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A request. Its body, which no method of a live stream needs, is left out.
 *
 * @param headers by their names in lower case
 */
public record RtspRequest(String method, String uri, Map<String, String> headers) {
    /** Both are empty if there are none. */
    public record Credentials(String name, String secret) {}

    private static final Pattern ADDRESS = Pattern.compile("(?i)(rtsp://)(?:[^/@]*@)?([^/?]*)([^?]*)(?:\\?(.*))?");
    private static final Pattern KEY = Pattern.compile("(?:^|&)key=([\\w-]+)");
    private static final Pattern BASIC = Pattern.compile("(?i)basic +(\\S+)");

    public Optional<String> header(String name) {
        return Optional.ofNullable(headers.get(name.toLowerCase(Locale.ROOT)));
    }

    /** The segments of the path. */
    public List<String> path() {
        Matcher parts = ADDRESS.matcher(uri);
        String path = parts.matches() ? parts.group(3) : uri;
        return Arrays.stream(path.split("/", -1))
                .filter(segment -> !segment.isEmpty())
                .toList();
    }

    /** The address up to its path, without a login. */
    public String origin() {
        Matcher parts = ADDRESS.matcher(uri);
        return parts.matches() ? parts.group(1) + parts.group(2) : "";
    }

    public Optional<String> session() {
        return header("Session").map(value -> value.split(";", 2)[0].strip());
    }

    /** From Basic authorization, which players make of a login in the address, or else from {@code ?key=}. */
    public Credentials credentials() throws RtspException {
        Matcher basic = BASIC.matcher(header("Authorization").orElse(""));
        if (basic.matches()) {
            try {
                String[] parts = new String(Base64.getDecoder().decode(basic.group(1)), UTF_8).split(":", 2);
                return new Credentials(parts[0], parts.length == 2 ? parts[1] : "");
            } catch (IllegalArgumentException e) {
                throw new RtspException(RtspResponse.Status.BAD_REQUEST, "the Authorization header is not Base64");
            }
        }
        Matcher key = KEY.matcher(uri.substring(uri.indexOf('?') + 1));
        return key.find() ? new Credentials("key", key.group(1)) : new Credentials("", "");
    }
}
