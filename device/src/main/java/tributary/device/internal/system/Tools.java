package tributary.device.internal.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.dataplane.internal.support.Threads;

/** Runs the system's programs: with no shell, under a time-out, and failing with what they said. Every call blocks. */
public final class Tools {
    private static final Logger LOG = LoggerFactory.getLogger(Tools.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final int MAX_OUTPUT_BYTES = 4 << 20;
    private static final Map<String, String> PACKAGES =
            Map.of("ip", "iproute2", "nft", "nftables", "wpa_supplicant", "wpasupplicant", "dnsmasq", "dnsmasq-base");
    private static final Executor READERS = Executors.newCachedThreadPool(Threads.named("tool-output"));

    private final List<Path> directories;

    public Tools(List<Path> directories) {
        this.directories = directories;
    }

    /** Those on the PATH, and in the sbin directories that a user's PATH lacks. */
    public static Tools installed() {
        String path = Objects.requireNonNullElse(System.getenv("PATH"), "") + ":/usr/sbin:/sbin:/usr/bin:/bin";
        return new Tools(Stream.of(path.split(":", -1))
                .map(Path::of)
                .filter(Path::isAbsolute)
                .toList());
    }

    public static String packageOf(String program) {
        return PACKAGES.getOrDefault(program, program);
    }

    public Optional<Path> find(String program) {
        return directories.stream()
                .map(directory -> directory.resolve(program))
                .filter(Files::isExecutable)
                .findFirst();
    }

    /** Returns what the program printed. */
    public String run(String... command) throws IOException {
        return run(TIMEOUT, command);
    }

    public String run(Duration timeout, String... command) throws IOException {
        String line = String.join(" ", command);
        Process process = prepare(command).start();
        try {
            process.getOutputStream().close();
            CompletableFuture<String> output = read(process.getInputStream());
            CompletableFuture<String> errors = read(process.getErrorStream());
            CompletableFuture.allOf(output, errors, process.onExit()).get(timeout.toMillis(), TimeUnit.MILLISECONDS);
            if (process.exitValue() != 0) {
                String said = errors.get().lines().findFirst().orElse("exit status " + process.exitValue());
                throw new IOException("\"" + line + "\" failed: " + said.strip() + advice(said));
            }
            return output.get();
        } catch (TimeoutException e) {
            throw new IOException("\"" + line + "\" did not finish in " + timeout.toMillis() + " ms", e);
        } catch (ExecutionException e) {
            throw new IOException("\"" + line + "\" failed: " + e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("\"" + line + "\" was interrupted");
        } finally {
            process.destroyForcibly();
        }
    }

    /** For a step that may have nothing to do, such as removing what a crash may have left. Tells if it succeeded. */
    public boolean attempt(String... command) {
        try {
            run(command);
            return true;
        } catch (IOException e) {
            LOG.debug("{}", e.getMessage());
            return false;
        }
    }

    /** For a program that keeps running. */
    public ProcessBuilder prepare(String... command) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(command));
        Path program = find(command[0])
                .orElseThrow(() -> new IOException(
                        command[0] + " is not installed; run: sudo apt install " + packageOf(command[0])));
        arguments.set(0, program.toString());
        var builder = new ProcessBuilder(arguments);
        builder.environment().put("LC_ALL", "C");
        return builder;
    }

    private static String advice(String error) {
        if (error.contains("RF-kill")) {
            return "; run: sudo rfkill unblock wifi";
        }
        return error.contains("not permitted") || error.contains("must be root")
                ? "; run the installed service, or use sudo"
                : "";
    }

    private static CompletableFuture<String> read(InputStream stream) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try (stream) {
                        String text = new String(stream.readNBytes(MAX_OUTPUT_BYTES), UTF_8);
                        stream.transferTo(OutputStream.nullOutputStream());
                        return text;
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                },
                READERS);
    }
}
