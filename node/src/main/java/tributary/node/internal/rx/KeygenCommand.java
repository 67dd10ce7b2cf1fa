package tributary.node.internal.rx;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tributary.config.internal.AtomicFiles;
import tributary.node.internal.cli.CommandException;
import tributary.protocol.wfb.LinkKeys;

@Command(name = "keygen", description = "Write gs.key and drone.key into the current directory.")
public final class KeygenCommand implements Callable<Integer> {
    private static final Path GROUND = Path.of("gs.key");
    private static final Path DRONE = Path.of("drone.key");

    @Parameters(
            arity = "0..1",
            paramLabel = "PASSWORD",
            description = "Derive the keys from it, as wfb_keygen does. Without one they are random.")
    private Optional<String> password = Optional.empty();

    @Option(names = "--force", description = "Replace other keys that are there.")
    private boolean force;

    @Override
    public Integer call() throws IOException {
        // Java decodes arguments by the locale, and a wrong guess would silently give other keys.
        if (password.filter(text -> text.indexOf('\uFFFD') >= 0).isPresent()) {
            throw new CommandException("the password cannot be read in this locale; run again with LC_ALL=C.UTF-8");
        }
        LinkKeys keys = password.map(LinkKeys::fromPassword).orElseGet(LinkKeys::generate);
        refuseToReplace(GROUND, keys.ground().bytes());
        refuseToReplace(DRONE, keys.drone().bytes());
        AtomicFiles.writeSecret(GROUND.toAbsolutePath(), keys.ground().bytes());
        AtomicFiles.writeSecret(DRONE.toAbsolutePath(), keys.drone().bytes());
        System.out.println("Wrote gs.key, for the ground, and drone.key, for the drone. Fingerprint: "
                + keys.ground().fingerprint());
        return 0;
    }

    /** A lost key cannot be made again, and its drone is deaf until someone opens it up. */
    private void refuseToReplace(Path file, byte[] bytes) throws IOException {
        if (!force
                && Files.exists(file)
                && (Files.size(file) != bytes.length || !Arrays.equals(Files.readAllBytes(file), bytes))) {
            throw new CommandException(file + " is there already, with another key; move it away, or add --force");
        }
    }
}
