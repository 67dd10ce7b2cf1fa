package tributary.lab.internal.apitypes;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.ConnectException;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import tributary.config.internal.Json;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.flight.Wait;
import tributary.node.internal.api.Endpoint;

/** {@code lab/run api-types}: writes the types of the demo's receiver, which has every route that the console calls. */
public final class ApiTypes {
    private ApiTypes() {}

    public static void main(String[] arguments) throws IOException {
        if (arguments.length != 1 || arguments[0].startsWith("-")) {
            System.err.println("usage: lab/run api-types FILE.ts");
            System.exit(2);
        }
        Path file = Path.of(arguments[0]).toAbsolutePath();
        String types = TypeScript.of(documentOfTheDemo());
        Files.createDirectories(file.resolveSibling(""));
        Files.writeString(file, types);
        System.out.println("Wrote " + file);
    }

    private static JsonNode documentOfTheDemo() throws IOException {
        String address = "127.79." + ThreadLocalRandom.current().nextInt(256) + ".1";
        URL url = URI.create("http://" + address + ":8080" + Endpoint.API + "/openapi.json")
                .toURL();
        Process demo = new ProcessBuilder("sh", LabNode.launcher(), "demo", "--bind", address)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try {
            Wait.until("the demo answers", Duration.ofMinutes(3), () -> !demo.isAlive() || answers(url));
            return read(url);
        } finally {
            demo.destroy();
            demo.onExit().join();
        }
    }

    private static boolean answers(URL url) throws IOException {
        try {
            return read(url).has("paths");
        } catch (ConnectException notYet) {
            return false;
        }
    }

    private static JsonNode read(URL url) throws IOException {
        return Json.MAPPER.readTree(url.openConnection(Proxy.NO_PROXY).getInputStream());
    }
}
