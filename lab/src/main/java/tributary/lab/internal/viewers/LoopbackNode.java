package tributary.lab.internal.viewers;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import tributary.lab.internal.flight.LabNode;
import tributary.protocol.wfb.LinkKeys;

/** A real {@code tributary node} on a loopback address of its own, between a {@link DelayProbe}'s two ends. */
public final class LoopbackNode implements AutoCloseable {
    private static final int RADIO_PORT = 5700;

    private final InetAddress address =
            InetAddress.getByName("127.77." + ThreadLocalRandom.current().nextInt(256) + "."
                    + ThreadLocalRandom.current().nextInt(2, 255));
    private final Path home = Files.createTempDirectory("tributary-lab");
    private final DelayProbe probe;
    private final Process process;

    /** Starts the node, and waits until it is ready. */
    public LoopbackNode(int mbps, String config) throws IOException, InterruptedException {
        LinkKeys keys = LinkKeys.generate();
        probe = new DelayProbe(address, new InetSocketAddress(address, RADIO_PORT), keys.drone(), mbps);
        Files.writeString(home.resolve("tributary.conf"), "cluster.mdns = false\n" + config);
        Path log = home.resolve("node.log");
        process = new ProcessBuilder(
                        "sh",
                        LabNode.launcher(),
                        "node",
                        "--mesh=ip",
                        "--home=" + home,
                        "--bind=" + address.getHostAddress(),
                        "--radio=udp:" + RADIO_PORT,
                        "--output=" + probe.output(),
                        "--key="
                                + Files.write(
                                        home.resolve("gs.key"), keys.ground().bytes()))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        for (int tries = 0; !Files.readString(log).contains(" is ready at "); tries++) {
            if (process.waitFor(100, TimeUnit.MILLISECONDS) || tries == 1200) {
                String said = Files.readString(log);
                close();
                throw new IOException("the node did not start: " + said);
            }
        }
    }

    public InetAddress address() {
        return address;
    }

    public URI uri(int port, String path) {
        return URI.create("http://" + address.getHostAddress() + ":" + port + path);
    }

    public DelayProbe probe() {
        return probe;
    }

    @Override
    public void close() throws IOException {
        process.destroyForcibly().onExit().join();
        try (probe;
                Stream<Path> files = Files.walk(home)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
