package tributary.lab.internal.combine;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tributary.lab.internal.flight.DeliveryLog;
import tributary.lab.internal.flight.Feed;
import tributary.lab.internal.flight.Flight;
import tributary.lab.internal.flight.ForwarderFeed;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.flight.Usage;
import tributary.lab.internal.flight.Wait;

@Command(
        name = "lab/run combine",
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        description = "Measures what tributary rx misses, its delay and its CPU, on loopback.")
public final class Combine implements Callable<Integer> {
    @Parameters(
            paramLabel = "SCENARIO",
            description = "Any of clean, one-lossy, mesh, far-relay, eight, load-20, load-100. Without any: all.")
    List<String> names = new ArrayList<>();

    @Option(names = "--peer", paramLabel = "WFB_RX", description = "A stock wfb_rx, to measure on the same streams.")
    @Nullable
    Path peer;

    @Option(names = "--seconds", description = "Of each measurement.")
    int seconds = 10;

    @Option(names = "--seed", description = "Decides the losses and delays.")
    long seed = 1;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Combine()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        List<Scenario> chosen = Scenario.ALL.stream()
                .filter(scenario -> names.isEmpty() || names.contains(scenario.name()))
                .toList();
        if (chosen.size() < names.size()) {
            System.err.println("combine: not all of " + names + " are scenarios; see --help");
            return CommandLine.ExitCode.USAGE;
        }
        System.out.println(
                "| Scenario | Program | Missed | p50 ms | p99 ms | CPU us per payload | RSS MB | CPU s to the first payload |");
        System.out.println("|---|---|---|---|---|---|---|---|");
        for (Scenario scenario : chosen) {
            measure(scenario, "Tributary", List.of("sh", LabNode.launcher(), "rx"));
            if (peer != null) {
                measure(scenario, "wfb_rx", List.of(peer.toString()));
            }
        }
        return 0;
    }

    private void measure(Scenario scenario, String title, List<String> program) throws IOException {
        int port = freePort();
        int outputPort = freePort();
        Path key = Files.createTempFile("tributary-lab", ".key");
        try (var flight = new Flight(DatagramChannel.open(), outputPort, scenario.mbitPerS(), seed)) {
            for (Scenario.Source source : scenario.sources()) {
                Feed feed = new ForwarderFeed(DatagramChannel.open(), port);
                flight.addRadio(source.delayMs() == 0 ? feed : new DelayedFeed(feed, source, seed), source.meanRun())
                        .setLoss(source.loss());
            }
            var command = new ProcessBuilder(new ArrayList<>(program));
            command.command().addAll(Flight.aggregatorFlags(port, Files.write(key, flight.groundKey()), outputPort));
            Process aggregator = command.redirectOutput(Redirect.DISCARD)
                    .redirectError(Redirect.DISCARD)
                    .start();
            try {
                flight.takeOff();
                Wait.until(
                        title + " gives video",
                        Duration.ofMinutes(1),
                        () -> flight.deliveries().hasPassed(0));
                double startS = Usage.cpu(aggregator.pid()).toMillis() / 1e3;
                Wait.sleep(Duration.ofSeconds(scenario.warmUpS()));
                System.out.println("| " + scenario.name() + " | " + title + " | " + score(flight, aggregator.pid())
                        + " " + startS + " |");
            } finally {
                aggregator.destroyForcibly().onExit().join();
            }
        } finally {
            Files.delete(key);
        }
    }

    private String score(Flight flight, long pid) throws IOException {
        long from = flight.deliveries().mark();
        Duration cpuBefore = Usage.cpu(pid);
        Wait.sleep(Duration.ofSeconds(seconds));
        Duration cpu = Usage.cpu(pid).minus(cpuBefore);
        DeliveryLog.Score score = flight.scoreSince(from);
        return String.format(
                Locale.ROOT,
                "%d of %d | %.1f | %.1f | %.1f | %.0f |",
                score.missed(),
                score.possible(),
                score.p50Ms(),
                score.p99Ms(),
                cpu.toNanos() / 1e3 / score.sent(),
                Usage.rssMb(pid));
    }

    private static int freePort() throws IOException {
        try (var probe = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        }
    }
}
