package tributary.lab.internal.node;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tributary.dataplane.internal.relay.Forwarding;
import tributary.lab.internal.flight.DeliveryLog;
import tributary.lab.internal.flight.Deployment;
import tributary.lab.internal.flight.Flight;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.flight.MonitorFeed;
import tributary.lab.internal.flight.Usage;
import tributary.lab.internal.flight.Wait;
import tributary.lab.internal.hosts.Network;
import tributary.protocol.wfb.ChannelId;

@Command(
        name = "lab/run node",
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        description =
                "Measures a deaf receiver and three paired relays that each hear 90 %%, on test hosts. Needs root.")
public final class NodeCost implements Callable<Integer> {
    private static final int RELAYS = 3;
    private static final int FRAGMENT_PORT = 5800;
    private static final Duration TIMEOUT = Duration.ofMinutes(1);

    @Option(names = "--peer", paramLabel = "WFB_RX", description = "A stock wfb_rx, to put in each node's place.")
    @Nullable
    Path peer;

    @Option(names = "--mbit", description = "The video's rate.")
    int mbitPerS = 100;

    @Option(names = "--forwarding", description = "auto or all.")
    Forwarding forwarding = Forwarding.ALL;

    @Option(names = "--seconds", description = "Of the warm-up, and of each measurement.")
    int seconds = 30;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new NodeCost())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        Network.require();
        Path logs = Files.createTempDirectory("tributary-node");
        System.out.println("The nodes' logs are in " + logs);
        try (var deployment = new Deployment(logs, RELAYS, mbitPerS, Deployment.Radios.MONITOR, 1, 1)) {
            List<LabNode> measured = deployment.nodes().subList(0, 2);
            List<Pauses> pauses =
                    measured.stream().map(node -> new Pauses(node, logs)).toList();
            setLosses(deployment, 0.1);
            deployment.start("forwarding = " + forwarding);
            Wait.sleep(Duration.ofSeconds(seconds));
            for (Pauses each : pauses) {
                each.drainMs();
            }
            List<Long> pids = measured.stream().map(LabNode::pid).toList();
            measure("Tributary", deployment.flight(), pids);
            for (int i = 0; i < measured.size(); i++) {
                DoubleSummaryStatistics ms = pauses.get(i).drainMs();
                print(
                        "  %s: %d collector pauses, the longest %.1f ms",
                        measured.get(i), ms.getCount(), Math.max(0, ms.getMax()));
            }
            setLosses(deployment, 1);
            Wait.sleep(Duration.ofSeconds(5));
            measure("Tributary with no video", deployment.flight(), pids);
            timeCommandAndStarts(deployment);
            if (peer != null) {
                setLosses(deployment, 0.1);
                measure("wfb_rx", deployment.flight(), startStock(deployment, peer));
            }
        }
        return 0;
    }

    private static void setLosses(Deployment deployment, double relayLoss) {
        deployment.radioOf(deployment.receiver()).setLoss(1);
        deployment.relays().forEach(relay -> deployment.radioOf(relay).setLoss(relayLoss));
    }

    /** The processes are the receiver's and the first relay's. */
    private void measure(String title, Flight flight, List<Long> pids) throws IOException {
        long from = flight.deliveries().mark();
        Duration receiverBefore = Usage.cpu(pids.get(0));
        Duration relayBefore = Usage.cpu(pids.get(1));
        Wait.sleep(Duration.ofSeconds(seconds));
        Duration receiverCpu = Usage.cpu(pids.get(0)).minus(receiverBefore);
        Duration relayCpu = Usage.cpu(pids.get(1)).minus(relayBefore);
        DeliveryLog.Score score = flight.scoreSince(from);
        print("%s: missed %d of %d, p99 %.1f ms", title, score.missed(), score.possible(), score.p99Ms());
        printCost("receiver", receiverCpu, pids.get(0));
        printCost("relay-1", relayCpu, pids.get(1));
    }

    private void printCost(String name, Duration cpu, long pid) throws IOException {
        print("  %s: %.1f %% of a core, RSS %.0f MB", name, cpu.toMillis() / 10.0 / seconds, Usage.rssMb(pid));
    }

    /** Leaves no node running. */
    private static void timeCommandAndStarts(Deployment deployment) throws IOException {
        long startNs = System.nanoTime();
        deployment.receiver().host().inside().run("sh", LabNode.launcher(), "mesh", "health");
        print("tributary mesh health: %.2f s", (System.nanoTime() - startNs) / 1e9);
        deployment.nodes().forEach(LabNode::kill);
        for (LabNode node : deployment.nodes().subList(0, 2)) {
            startNs = System.nanoTime();
            node.launch();
            node.awaitReady();
            print("%s is ready in %.1f s", node, (System.nanoTime() - startNs) / 1e9);
            node.kill();
        }
    }

    private static List<Long> startStock(Deployment deployment, Path program) throws IOException {
        LabNode receiver = deployment.receiver();
        List<Long> pids = new ArrayList<>();
        for (LabNode node : deployment.nodes()) {
            ProcessBuilder command = node.host().inside().command(program.toString());
            command.command()
                    .addAll(
                            node.equals(receiver)
                                    ? Flight.aggregatorFlags(
                                            FRAGMENT_PORT,
                                            receiver.home().resolve("wfb/rx.key"),
                                            Deployment.OUTPUT_PORT)
                                    : List.of(
                                            "-f",
                                            "-c",
                                            receiver.host().address(),
                                            "-u",
                                            "" + FRAGMENT_PORT,
                                            "-i",
                                            "" + ChannelId.DEFAULT_LINK_ID,
                                            "-R",
                                            "4194304",
                                            MonitorFeed.INTERFACE));
            pids.add(node.host()
                    .inside()
                    .start(command.redirectOutput(Redirect.DISCARD).redirectError(Redirect.DISCARD))
                    .pid());
        }
        long mark = deployment.flight().deliveries().mark();
        Wait.until(
                "wfb_rx gives video",
                TIMEOUT,
                () -> deployment.flight().deliveries().hasPassed(mark));
        Wait.sleep(Duration.ofSeconds(2));
        return pids;
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
    private static void print(String format, Object... figures) {
        System.out.println(String.format(Locale.ROOT, format, figures));
    }
}
