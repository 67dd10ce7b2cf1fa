package tributary.lab.internal.releases;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import tributary.lab.internal.flight.LabNode;

/** The last release, built from this repository's history. */
final class Release {
    static final String COMMIT = "85ea185";

    private static final String LAUNCHER = "node/target/dist/bin/tributary";

    private Release() {}

    /** Builds it under {@code lab/target} unless it is there already, and returns its launcher. */
    static Path build() throws IOException {
        Path root = Path.of(LabNode.launcher(), "../../../../..").normalize();
        Path tree = root.resolve("lab/target/release-" + COMMIT);
        Path built = tree.resolve("built");
        if (!Files.exists(built)) {
            System.out.println("Building " + COMMIT + " in " + tree);
            Files.createDirectories(tree);
            run(root, "git", "archive", "--output", tree.resolve("source.tar").toString(), COMMIT);
            run(tree, "tar", "-xf", "source.tar");
            run(tree, "mvn", "-B", "-q", "-Dquick", "-DskipTests", "-pl", "node", "-am", "package");
            Files.createFile(built);
        }
        return tree.resolve(LAUNCHER);
    }

    private static void run(Path directory, String... command) throws IOException {
        Process process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .inheritIO()
                .start();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(String.join(" ", command) + " failed; --release takes one that is built already");
        }
    }
}
