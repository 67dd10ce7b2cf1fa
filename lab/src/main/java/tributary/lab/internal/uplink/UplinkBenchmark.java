package tributary.lab.internal.uplink;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tributary.lab.internal.flight.Wait;
import tributary.lab.internal.hosts.Host;
import tributary.lab.internal.hosts.Network;

@Command(
        name = "lab/run uplink",
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        description =
                "Commands a drone through a receiver and two relays on test hosts, and uses the tunnel. Needs root.")
public final class UplinkBenchmark implements Callable<Integer> {
    private static final List<String> STOCK_ADAPTERS = List.of("stock0", "stock1", "stock2");
    private static final Duration SHADOW = Duration.ofSeconds(3);

    /** Not a whole number of seconds, so that a station that chooses once a second is met at every phase. */
    private static final Duration SHADOW_DRIFT = Duration.ofMillis(140);

    private static final Duration SETTLING = Duration.ofMillis(300);
    private static final double LOSS = 0.05;
    private static final int FILE_BYTES = 1_000_000;

    @Option(
            names = "--peer",
            paramLabel = "DIR",
            description =
                    "A built source tree of WFB-ng. Its programs are then the drone, and its service is measured too.")
    @Nullable
    Path peer;

    @Option(names = "--shadows", description = "How many times the one node that is in touch changes.")
    int shadows = 12;

    @Option(names = "--seconds", description = "Of each measurement of the delay.")
    int seconds = 20;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new UplinkBenchmark()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        Network.require();
        run(new TunAir());
        return 0;
    }

    void run(Air air) throws IOException {
        Path logs = Files.createTempDirectory("tributary-uplink");
        System.out.println("The logs are in " + logs);
        try (UplinkField field =
                new UplinkField(logs, air, Optional.ofNullable(peer).map(Path::toAbsolutePath))) {
            field.start();
            measureOff(field);
            field.switchUplink(true);
            measureDelay("local", field, field.ground, UplinkField.ADAPTERS, 0);
            measureDelay("through a relay", field, field.ground, UplinkField.ADAPTERS, 1);
            measureTunnel(
                    "through a relay", field, field.ground, field.receiver().host());
            measureShadows("three nodes", field, field.ground, UplinkField.ADAPTERS);
            measureKill(field);
            System.out.println("dropped: " + field.status().path("drops"));
            field.switchUplink(false);
            if (peer != null) {
                measureStock(field, peer.toAbsolutePath(), logs);
            }
        }
    }

    private void measureStock(UplinkField field, Path tree, Path logs) throws IOException {
        field.onlyInTouch(UplinkField.ADAPTERS, -1, 1);
        Host host = field.network.addHost("stock");
        for (String adapter : STOCK_ADAPTERS) {
            field.air.plugIn(host, adapter);
        }
        field.onlyInTouch(STOCK_ADAPTERS, 0, 0);
        try (GroundSoftware ground = new GroundSoftware(host, field.commands)) {
            Process service = StockGroundStation.start(host, tree, logs, field.keys.ground(), STOCK_ADAPTERS);
            Wait.until(
                    "the stock station has video and telemetry",
                    UplinkField.TIMEOUT,
                    () -> ground.isConnected() || !service.isAlive());
            if (!service.isAlive()) {
                throw new IOException("the stock service has ended, as without its Python packages; see stock.log");
            }
            measureDelay("stock", field, ground, STOCK_ADAPTERS, 0);
            measureTunnel("stock", field, ground, host);
            measureShadows("stock, three adapters", field, ground, STOCK_ADAPTERS);
        }
    }

    private static void measureOff(UplinkField field) throws IOException {
        for (String adapter : UplinkField.ADAPTERS) {
            field.air.setPath(Drone.ADAPTER, adapter, 0, -60);
        }
        field.ground.command(Duration.ofSeconds(2));
        System.out.printf(
                "off: %d commands, %d frames on the air%n", field.commands.mark(), field.framesHeardByDrone());
    }

    private void measureDelay(String name, UplinkField field, GroundSoftware ground, List<String> adapters, int chosen)
            throws IOException {
        field.onlyInTouch(adapters, chosen, 0);
        ground.command(Duration.ofSeconds(1));
        int mark = field.commands.mark();
        ground.command(Duration.ofSeconds(seconds));
        report("delay, " + name, field, mark);
    }

    private static void measureTunnel(String name, UplinkField field, GroundSoftware ground, Host host)
            throws IOException {
        int from = field.videoMark();
        System.out.println("ping, " + name + ": " + field.ping(host, 20));
        long upMs = field.copy(host, FILE_BYTES, true).toMillis();
        long downMs = field.copy(host, FILE_BYTES, false).toMillis();
        int to = field.videoMark();
        Wait.sleep(SETTLING);
        System.out.printf(
                "1 MB over TCP, %s: up %d ms, down %d ms; %d of %d video packets missed%n",
                name, upMs, downMs, ground.videoMissed(from, to), to - from);
    }

    private void measureShadows(String name, UplinkField field, GroundSoftware ground, List<String> adapters)
            throws IOException {
        int mark = field.commands.mark();
        for (int shadow = 0; shadow < shadows; shadow++) {
            field.onlyInTouch(adapters, (shadow + 2) % adapters.size(), LOSS);
            ground.command(shadow % 2 == 0 ? SHADOW.plus(SHADOW_DRIFT) : SHADOW);
        }
        report("shadows, " + name, field, mark);
    }

    private static void measureKill(UplinkField field) throws IOException {
        field.onlyInTouch(UplinkField.ADAPTERS, 1, 0);
        field.air.setPath(Drone.ADAPTER, UplinkField.ADAPTERS.get(2), 0, -75);
        field.awaitTransmitter(1);
        int mark = field.commands.mark();
        field.ground.command(Duration.ofSeconds(1));
        // Without waiting for its end, which would be a gap of the lab's making.
        ProcessHandle.of(field.nodes.get(1).pid()).ifPresent(ProcessHandle::destroyForcibly);
        field.ground.command(Duration.ofSeconds(1));
        report("the transmitting relay is killed", field, mark);
    }

    private static void report(String name, UplinkField field, int mark) {
        Wait.sleep(SETTLING);
        System.out.println(name + ": " + field.commands.scoreSince(mark));
    }
}
