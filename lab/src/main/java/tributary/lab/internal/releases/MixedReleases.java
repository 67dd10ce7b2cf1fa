package tributary.lab.internal.releases;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tributary.lab.internal.flight.DeliveryLog;
import tributary.lab.internal.flight.Deployment;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.flight.Wait;

/** {@code lab/run mixed}. */
@Command(
        name = "mixed",
        mixinStandardHelpOptions = true,
        description = "Upgrade a released receiver and one of its two relays in turn, checking the mesh at each step.")
public final class MixedReleases implements Callable<Integer> {
    private static final Duration LIMIT = Duration.ofMinutes(1);
    private static final Duration FLIGHT = Duration.ofSeconds(3);
    private static final double MBIT_PER_S = 2;

    @Option(
            names = "--release",
            paramLabel = "LAUNCHER",
            description = "The release's bin/tributary. Default: commit " + Release.COMMIT + ", built from git.")
    @Nullable
    Path release;

    private int channel = 149;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new MixedReleases()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        String released = (release == null ? Release.build() : release.toAbsolutePath()).toString();
        Path directory = Files.createTempDirectory("tributary-mixed");
        System.out.println("The nodes' logs are in " + directory);
        try (Deployment mesh = new Deployment(directory, 2, MBIT_PER_S, Deployment.Radios.UDP, 1, 1)) {
            mesh.nodes().forEach(node -> node.runWith(released));
            mesh.start("");
            LabNode upgradedRelay = mesh.relays().get(0);
            LabNode releasedRelay = mesh.relays().get(1);

            System.out.println("A released receiver, today's " + upgradedRelay + " and a released " + releasedRelay);
            upgrade(upgradedRelay);
            check(mesh, upgradedRelay);

            System.out.println("Today's receiver, today's " + upgradedRelay + " and a released " + releasedRelay);
            upgrade(mesh.receiver());
            check(mesh, releasedRelay);
            return 0;
        } catch (IOException e) {
            System.out.println("FAILED: " + e.getMessage());
            return 1;
        }
    }

    private static void upgrade(LabNode node) throws IOException {
        node.signal("TERM");
        Wait.until(node + " has stopped", LIMIT, () -> !node.isAlive());
        node.runWith(LabNode.launcher());
        node.launch();
        node.awaitReady();
    }

    private void check(Deployment mesh, LabNode ofTheOtherRelease) throws IOException {
        awaitMembers(mesh);
        System.out.println("  the pairings hold, and every member is up");

        ofTheOtherRelease.call("POST", "/pair/leave", Map.of());
        mesh.pair(ofTheOtherRelease);
        awaitMembers(mesh);
        System.out.println("  " + ofTheOtherRelease + " pairs anew");

        channel += 4;
        mesh.receiver().call("PUT", "/wfb/config", Map.of("channel", channel));
        for (LabNode relay : mesh.relays()) {
            Wait.until(
                    relay + " follows to channel " + channel,
                    LIMIT,
                    () -> relay.get("/wfb/config").path("channel").asInt() == channel);
            flyThrough(mesh, relay);
        }
        for (LabNode node : mesh.nodes()) {
            List<String> complaints = node.log()
                    .lines()
                    .filter(line -> line.matches(".*(ERROR|Exception|no node should).*"))
                    .toList();
            if (!complaints.isEmpty()) {
                throw new IOException(node + " logged " + complaints);
            }
        }
    }

    private static void awaitMembers(Deployment mesh) throws IOException {
        for (LabNode relay : mesh.relays()) {
            Wait.until(relay + " is up", LIMIT, () -> mesh.isMember(relay, 2000));
        }
        for (LabNode node : mesh.nodes()) {
            Wait.until(
                    node + " is ready",
                    LIMIT,
                    () -> node.get("/cluster/health").findValuesAsText("status").stream()
                            .allMatch("up"::equals));
        }
    }

    private static void flyThrough(Deployment mesh, LabNode relay) throws IOException {
        mesh.nodes().forEach(node -> mesh.radioOf(node).setLoss(node.equals(relay) ? 0 : 1));
        Wait.sleep(Duration.ofSeconds(1));
        long from = mesh.flight().deliveries().mark();
        Wait.sleep(FLIGHT);
        DeliveryLog.Score score = mesh.flight().scoreSince(from);
        String outcome = "%s follows the channel; heard by it alone, %d of %d payloads are missed"
                .formatted(relay, score.missed(), score.possible());
        if (score.possible() == 0 || score.missed() > 0) {
            throw new IOException(outcome);
        }
        System.out.println("  " + outcome);
    }
}
