package tributary.actors.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/** A PostgreSQL server of the test's own, from Debian's package, on a loopback address. */
final class PostgresServer implements AutoCloseable {
    private static final int PORT = 25432;

    private final Path directory = Files.createTempDirectory("postgres");
    private final String data = directory.resolve("data").toString();
    private final String address = "127.54.32." + ThreadLocalRandom.current().nextInt(2, 255);

    PostgresServer() throws IOException {
        Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxrwxrwx"));
        run("initdb", "--pgdata", data, "--username", "tributary", "--auth", "trust", "--no-sync");
        start();
    }

    static boolean isInstalled() {
        return binaries().isPresent();
    }

    private static Optional<Path> binaries() {
        return Stream.ofNullable(new File("/usr/lib/postgresql").listFiles())
                .flatMap(Stream::of)
                .map(version -> version.toPath().resolve("bin"))
                .filter(bin -> Files.isExecutable(bin.resolve("initdb")))
                .findFirst();
    }

    String url() {
        return "jdbc:postgresql://" + address + ":" + PORT + "/postgres?user=tributary";
    }

    void start() throws IOException {
        String options = "-h " + address + " -p " + PORT + " -k " + directory;
        run("pg_ctl", "--pgdata", data, "--log", directory.resolve("log").toString(), "-o", options, "start");
    }

    void stop() throws IOException {
        run("pg_ctl", "--pgdata", data, "--mode", "fast", "stop");
    }

    private void run(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>();
        if (System.getProperty("user.name").equals("root")) {
            // The server refuses to run as root.
            command.addAll(List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
        }
        command.add(binaries().orElseThrow().resolve(program).toString());
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(output);
        }
    }

    @Override
    public void close() throws IOException {
        if (Files.exists(Path.of(data, "postmaster.pid"))) {
            stop();
        }
        try (Stream<Path> files = Files.walk(directory)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
    }
}
