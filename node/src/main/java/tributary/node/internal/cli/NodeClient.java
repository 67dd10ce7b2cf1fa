package tributary.node.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Function;
import picocli.CommandLine.Option;
import tributary.config.internal.Json;
import tributary.node.internal.api.Endpoint;

/**
 * A {@code @Mixin} for commands that talk to a node. Paths are those under {@link Endpoint#API}. A refusal, or a node
 * that does not answer, ends the command with a plain sentence.
 */
public final class NodeClient {
    @Option(names = "--url", paramLabel = "URL", description = "The node. Default: ${DEFAULT-VALUE}")
    String url = "http://localhost:8080";

    @Option(names = "--json", description = "Print the node's answer as JSON.")
    boolean json;

    /** Makes a user's text safe as one segment of a path, or as a query's value. */
    public static String segment(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    public JsonNode get(String path) {
        return send("GET", path, Map.of());
    }

    /** The body's values are strings, numbers, booleans, lists and maps. */
    public JsonNode post(String path, Map<String, ?> body) {
        return send("POST", path, body);
    }

    public JsonNode put(String path, Map<String, ?> body) {
        return send("PUT", path, body);
    }

    public JsonNode delete(String path) {
        return send("DELETE", path, Map.of());
    }

    /** Prints the answer as JSON under {@code --json}, and otherwise in the given words. */
    public void print(JsonNode answer, Function<JsonNode, String> inWords) {
        System.out.println(json ? answer.toString() : inWords.apply(answer));
    }

    private JsonNode send(String method, String path, Map<String, ?> body) {
        try {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create(url + Endpoint.API + path).toURL().openConnection(Proxy.NO_PROXY);
            connection.setRequestMethod(method);
            if (!body.isEmpty()) {
                connection.setDoOutput(true);
                try (OutputStream out = connection.getOutputStream()) {
                    out.write(Json.bytes(body));
                }
            }
            boolean refused = connection.getResponseCode() >= 400;
            try (InputStream in = refused ? connection.getErrorStream() : connection.getInputStream()) {
                JsonNode answer = Json.MAPPER.readTree(in);
                if (refused) {
                    throw new CommandException(answer.at("/error/message").asText());
                }
                return answer;
            }
        } catch (IOException e) {
            throw new CommandException(CommandException.NO_NODE, "no node is running at " + url);
        }
    }
}
