package tributary.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs the packaged {@code tributary} program. */
public final class Program {
    public record Result(int exitCode, String out, String err) {}

    private Program() {}

    public static ProcessBuilder command(List<String> arguments) {
        List<String> command = new ArrayList<>(List.of("sh", System.getProperty("tributary.launcher")));
        command.addAll(arguments);
        ProcessBuilder process = new ProcessBuilder(command);
        process.environment().put("JAVA_HOME", System.getProperty("java.home"));
        return process;
    }

    /** Runs a command to its end. */
    public static Result run(String... arguments) {
        return run(Map.of(), "", arguments);
    }

    public static Result run(Map<String, String> environment, String input, String... arguments) {
        try {
            Path out = Files.createTempFile("tributary", ".out");
            Path err = Files.createTempFile("tributary", ".err");
            ProcessBuilder command = command(List.of(arguments));
            command.environment().putAll(environment);
            Process process = command.redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            try {
                try (OutputStream in = process.getOutputStream()) {
                    in.write(input.getBytes(UTF_8));
                }
                if (!process.waitFor(120, TimeUnit.SECONDS)) {
                    throw new AssertionError(
                            "tributary " + List.of(arguments) + " did not end:\n" + Files.readString(err));
                }
                return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
            } finally {
                process.destroyForcibly();
                Files.delete(out);
                Files.delete(err);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
