package tributary.lab.internal.faults;

import java.io.IOException;
import java.util.List;
import tributary.lab.internal.flight.DeliveryLog;
import tributary.lab.internal.flight.LabNode;

/** Trouble on the network between the nodes. Cuts last from less than the cluster notices to more than it forgives. */
final class MeshFaults {
    /** Asking again leaves about a third of this. */
    private static final int MOST_MISSED_PERCENT = 1;

    private MeshFaults() {}

    static void isolateReceiver(FaultRun trial) throws IOException {
        trial.sparingTheReceiver(() -> {
            trial.receiver.host().impair(trial.hostsOtherThan(trial.receiver), 0);
            for (LabNode relay : trial.deployment.relays()) {
                relay.host().impair(List.of(trial.receiver.host()), 0);
            }
            trial.hold(15, 30);
            setLoss(trial, 0);
            trial.expectBack(trial.relays);
        });
    }

    /** The receiver stops hearing a relay that still hears it, and then the other way round. */
    static void cutOneWay(FaultRun trial) throws IOException {
        LabNode relay = trial.anyRelay();
        trial.sparingTheReceiver(() -> {
            for (List<LabNode> deafTo : List.of(List.of(trial.receiver, relay), List.of(relay, trial.receiver))) {
                trial.findings.note(deafTo.get(0) + " does not hear " + deafTo.get(1));
                deafTo.get(0).host().impair(List.of(deafTo.get(1).host()), 0);
                trial.hold(3, 25);
                setLoss(trial, 0);
                trial.expectBack(List.of(relay));
            }
        });
    }

    static void flap(FaultRun trial) throws IOException {
        LabNode relay = trial.anyRelay();
        trial.sparingTheReceiver(() -> {
            for (int i = 0; i < 8; i++) {
                trial.hold(0.2, 1.5);
                cutBriefly(trial, relay, 0.2, 4);
            }
            trial.expectBack(List.of(relay));
        });
    }

    static void blink(FaultRun trial) throws IOException {
        LabNode relay = trial.anyRelay();
        trial.sparingTheReceiver(() -> {
            cutBriefly(trial, relay, 1.2, 2);
            trial.expectBack(List.of(relay));
        });
    }

    static void loseThirtyPercent(FaultRun trial) throws IOException {
        trial.sparingTheReceiver(() -> {
            long from = trial.deliveries.mark();
            setLoss(trial, 30);
            trial.hold(20, 30);
            DeliveryLog.Score all = trial.scoreSince(from, trial.trustedRadios());
            trial.findings.check(
                    all.possible() > 0 && 100 * all.missed() <= MOST_MISSED_PERCENT * all.possible(),
                    "at most " + MOST_MISSED_PERCENT + " % of the possible payloads are missed: " + all.missed()
                            + " of " + all.possible());
            setLoss(trial, 0);
            trial.expectBack(trial.relays);
        });
    }

    static void move(FaultRun trial, LabNode node) throws IOException {
        trial.sparingTheReceiver(() -> {
            // Each node has ten addresses of its own, and takes the next.
            int now = Integer.parseInt(node.host().address().replaceFirst(".*\\.", ""));
            node.host().moveTo(100 + 10 * trial.deployment.nodes().indexOf(node) + (now + 1) % 10);
            trial.findings.note(node + " is now at " + node.host().address());
            trial.expectBack(trial.concerned(node));
            // A member that has moved looks well until its heartbeats are missed.
            trial.hold(10, 12);
            trial.expectBack(trial.concerned(node));
        });
    }

    static void cutBriefly(FaultRun trial, LabNode relay, double minS, double maxS) throws IOException {
        relay.host().impair(trial.hostsOtherThan(relay), 0);
        for (var other : trial.hostsOtherThan(relay)) {
            other.impair(List.of(relay.host()), 0);
        }
        trial.hold(minS, maxS);
        setLoss(trial, 0);
    }

    /** Also ends every cut. */
    static void setLoss(FaultRun trial, int percent) throws IOException {
        for (LabNode node : trial.deployment.nodes()) {
            node.host().impair(List.of(), percent);
        }
    }
}
