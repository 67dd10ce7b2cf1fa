package tributary.device.internal.hotspot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.dataplane.internal.support.Threads;
import tributary.device.internal.system.Tools;

/** A program that runs until it is closed, and says when it is ready. */
final class Daemon implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);
    private static final int START_SECONDS = 20;
    private static final int STOP_SECONDS = 3;

    private final Process process;
    /** Empty once it is ready, or what it said last. */
    private final CompletableFuture<Optional<String>> failure = new CompletableFuture<>();

    private Daemon(Process process) {
        this.process = process;
    }

    /** Returns once the program has printed a line with {@code ready} in it. */
    static Daemon start(Tools tools, String ready, String... command) throws IOException {
        var daemon = new Daemon(tools.prepare(command).redirectErrorStream(true).start());
        Threads.named(command[0]).newThread(() -> daemon.follow(ready)).start();
        Optional<String> said = daemon.failure
                .completeOnTimeout(
                        Optional.of("not ready after " + START_SECONDS + " s"), START_SECONDS, TimeUnit.SECONDS)
                .join();
        if (said.isPresent()) {
            daemon.close();
            throw new IOException(command[0] + " did not start: " + said.get());
        }
        return daemon;
    }

    /** Ends the one that this node left behind when it was killed, known by an argument that names its home. */
    static void endOrphan(String program, String lastArgument) {
        ProcessHandle.allProcesses()
                .filter(other -> other.info().command().orElse("").endsWith("/" + program))
                .filter(other -> other.info().commandLine().orElse("").endsWith(" " + lastArgument))
                .forEach(Daemon::end);
    }

    boolean isAlive() {
        return process.isAlive();
    }

    @Override
    public void close() {
        end(process.toHandle());
    }

    private static void end(ProcessHandle running) {
        running.destroy();
        running.onExit()
                .completeOnTimeout(running, STOP_SECONDS, TimeUnit.SECONDS)
                .join();
        running.destroyForcibly();
    }

    /** The first complaint is the cause, and the rest follow from it. */
    private void follow(String ready) {
        Optional<String> complaint = Optional.empty();
        try (BufferedReader lines = process.inputReader(UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                LOG.debug("{}", line);
                if (line.contains(ready)) {
                    failure.complete(Optional.empty());
                } else if (complaint.isEmpty()
                        && line.matches("(?i).*(fail|could not|cannot|unable|missing|error).*")) {
                    complaint = Optional.of(line.strip());
                }
            }
        } catch (IOException closed) {
            LOG.debug("A daemon's output ended", closed);
        }
        failure.complete(complaint.or(() -> Optional.of("it ended")));
    }
}
