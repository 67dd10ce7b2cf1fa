package tributary.lab.internal.flight;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tributary.config.internal.Json;
import tributary.lab.internal.hosts.Host;
import tributary.node.internal.api.Endpoint;

/** A real {@code tributary node} on a test host, with its home on a small disk in memory that only that host sees. */
public final class LabNode {
    public static final long DISK_BYTES = 32 << 20;

    private static final Duration TIMEOUT = Duration.ofMinutes(3);

    private final Host host;
    private final List<String> flags;
    private final Path home;
    private final Path log;
    private final HttpClient http;
    private final Map<String, String> environment = new HashMap<>();
    private String launcher = launcher();
    private @Nullable Process process;
    private long logStart;
    private int logRead;

    /** Its log goes to a file in the directory. The flags follow {@code --home} and {@code --device-id}. */
    public LabNode(Host host, Path directory, String... flags) throws IOException {
        this.host = host;
        this.flags = List.of(flags);
        home = Files.createDirectory(directory.resolve(host.name()));
        log = Files.createFile(directory.resolve(host.name() + ".log"));
        host.inside().run("mount", "-t", "tmpfs", "-o", "size=" + DISK_BYTES, "home", home.toString());
        // Apart, as /run is on a device.
        Files.createDirectory(file("run"));
        host.inside()
                .run(
                        "mount",
                        "-t",
                        "tmpfs",
                        "-o",
                        "size=4m",
                        "run",
                        home.resolve("run").toString());
        http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .proxy(HttpClient.Builder.NO_PROXY)
                .executor(host.inside().executor())
                .build();
    }

    public String id() {
        return host.name();
    }

    public Host host() {
        return host;
    }

    /** The home directory as the node names it. */
    public Path home() {
        return home;
    }

    /** Where this process finds a file of the node's home. */
    public Path file(String name) {
        return host.inside().reach(home.resolve(name));
    }

    /** Added to the environment of later launches. */
    public Map<String, String> environment() {
        return environment;
    }

    /** The script that starts the program under test. */
    public static String launcher() {
        return Objects.requireNonNull(System.getProperty("tributary.launcher"), "tributary.launcher is not set");
    }

    /** Has later launches run another build of the program. */
    public void runWith(String otherLauncher) {
        launcher = otherLauncher;
    }

    /** Starts the node, without waiting for it. */
    public void launch() throws IOException {
        ProcessBuilder command =
                host.inside().command("sh", launcher, "node", "--home", home.toString(), "--device-id", id());
        command.command().addAll(flags);
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));
        command.environment().putAll(environment);
        logStart = Files.size(log);
        process =
                host.inside().start(command.redirectErrorStream(true).redirectOutput(Redirect.appendTo(log.toFile())));
    }

    /** Waits until the node is ready or has ended, and says whether it is ready. */
    public boolean awaitStart() throws IOException {
        Wait.until(id() + " has started", TIMEOUT, () -> !isAlive() || log().contains(" is ready at "));
        return isAlive();
    }

    public void awaitReady() throws IOException {
        if (!awaitStart()) {
            throw new IOException(id() + " did not start: " + log().strip());
        }
    }

    public boolean isAlive() {
        return process != null && process.isAlive();
    }

    public long pid() {
        return Objects.requireNonNull(process).pid();
    }

    /** SIGKILL. */
    public void kill() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }

    /** Sends a signal by its name, such as STOP. */
    public void signal(String name) throws IOException {
        host.inside().run("sh", "-c", "kill -" + name + " " + pid());
    }

    /** What it has printed since its last launch. */
    public String log() throws IOException {
        byte[] all = Files.readAllBytes(log);
        return new String(all, (int) logStart, all.length - (int) logStart, UTF_8);
    }

    /** What it has printed since the last call, in any launch. */
    public String takeUnreadLog() throws IOException {
        byte[] all = Files.readAllBytes(log);
        String unread = new String(all, logRead, all.length - logRead, UTF_8);
        logRead = all.length;
        return unread;
    }

    public JsonNode get(String path) throws IOException {
        return call("GET", path, Map.of());
    }

    /** Calls a route of the JSON API, and throws if it is refused. */
    public JsonNode call(String method, String path, Map<String, ?> body) throws IOException {
        HttpResponse<String> answer = send(method, Endpoint.API + path, body.isEmpty() ? "" : Json.text(body));
        if (answer.statusCode() >= 300) {
            throw new IOException(id() + ": " + method + " " + path + ": " + answer.statusCode() + " " + answer.body());
        }
        return Json.MAPPER.readTree(answer.body());
    }

    /** Asks from the node's own host, whatever the state of the mesh. */
    public HttpResponse<String> send(String method, String path, String body) throws IOException {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:8080" + path))
                .method(method, BodyPublishers.ofString(body))
                .timeout(TIMEOUT)
                .build();
        return host.inside().call(() -> http.send(request, BodyHandlers.ofString()));
    }

    @Override
    public String toString() {
        return id();
    }
}
