package tributary.lab.internal.faults;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import tributary.lab.internal.flight.LabNode;

/** Several faults at once, on a mesh that delays, duplicates and reorders. The mesh stays so for the rest of the run. */
final class CombinedFaults {
    private static final int ROUNDS = 5;
    private static final int AT_ONCE = 3;
    private static final int DELAY_MS = 10;
    private static final int JITTER_MS = 8;
    private static final int DUPLICATE_PERCENT = 5;

    private record Trouble(String name, FaultRun.Step begin, FaultRun.Step end) {}

    private CombinedFaults() {}

    static void run(FaultRun trial) throws IOException {
        for (LabNode relay : trial.relays) {
            relay.host().disorder(DELAY_MS, JITTER_MS, DUPLICATE_PERCENT);
        }
        for (int round = 0; round < ROUNDS; round++) {
            List<Trouble> troubles = draw(trial);
            trial.findings.note(
                    String.join(", ", troubles.stream().map(Trouble::name).toList()));
            for (Trouble trouble : troubles) {
                trouble.begin.run();
                trial.hold(0, 2);
            }
            trial.hold(1, 8);
            Collections.shuffle(troubles, trial.random);
            for (Trouble trouble : troubles) {
                trial.hold(0, 2);
                trouble.end.run();
            }
            trial.expectBack(trial.relays);
            trial.checkInvariants();
        }
    }

    /** Each node offers one trouble of its process, one of its network and one of its radio, so that none undoes another. */
    private static List<Trouble> draw(FaultRun trial) {
        List<LabNode> nodes = new ArrayList<>(trial.relays);
        nodes.add(trial.receiver);
        List<Trouble> offered = new ArrayList<>();
        for (LabNode node : nodes) {
            offered.add(trial.random.nextBoolean() ? killed(node) : frozen(node));
            offered.add(trial.random.nextBoolean() ? deaf(trial, node) : lossy(node));
            offered.add(shadowed(trial, node));
        }
        Collections.shuffle(offered, trial.random);
        return new ArrayList<>(offered.subList(0, AT_ONCE));
    }

    private static Trouble killed(LabNode node) {
        return new Trouble(node + " is killed", node::kill, () -> {
            node.launch();
            node.awaitReady();
        });
    }

    private static Trouble frozen(LabNode node) {
        return new Trouble(node + " is frozen", () -> node.signal("STOP"), () -> node.signal("CONT"));
    }

    private static Trouble deaf(FaultRun trial, LabNode node) {
        return new Trouble(
                node + " hears no other node",
                () -> node.host().impair(trial.hostsOtherThan(node), 0),
                () -> node.host().impair(List.of(), 0));
    }

    private static Trouble lossy(LabNode node) {
        return new Trouble(
                node + " loses 30 %",
                () -> node.host().impair(List.of(), 30),
                () -> node.host().impair(List.of(), 0));
    }

    private static Trouble shadowed(FaultRun trial, LabNode node) {
        return new Trouble(
                node + " loses the drone",
                () -> trial.deployment.radioOf(node).setLoss(1),
                () -> trial.deployment.radioOf(node).setLoss(FaultRun.AIR_LOSS));
    }
}
