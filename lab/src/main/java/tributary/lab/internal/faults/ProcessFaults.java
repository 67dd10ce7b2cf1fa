package tributary.lab.internal.faults;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.FutureTask;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.flight.Wait;
import tributary.node.internal.api.Endpoint;

/** Nodes that die or freeze. */
final class ProcessFaults {
    private ProcessFaults() {}

    static void kill(FaultRun trial, LabNode node) throws IOException {
        befall(trial, node, () -> {
            node.kill();
            trial.hold(0, 3);
            trial.restart(node);
        });
    }

    static void freeze(FaultRun trial, LabNode node) throws IOException {
        befall(trial, node, () -> {
            node.signal("STOP");
            trial.hold(3, 25);
            node.signal("CONT");
            trial.expectBack(trial.concerned(node));
        });
    }

    /** Kills the receiver just after it has acknowledged a change, while it may be in the middle of the next. */
    static void killAfterChanges(FaultRun trial, int kills) throws IOException {
        Set<String> broken = new TreeSet<>();
        String previous = trial.promises.askAsPhantom();
        trial.promises.approve(previous);
        for (int i = 1; i <= kills; i++) {
            String next = trial.promises.askAsPhantom();
            if (trial.random.nextBoolean()) {
                trial.promises.revoke(previous);
                trial.promises.approve(next);
            } else {
                trial.promises.approve(next);
                trial.promises.revoke(previous);
            }
            previous = next;
            var unacknowledged = new FutureTask<>(
                    () -> trial.receiver.send("POST", Endpoint.API + "/pair/revoke/doomed-" + next, ""));
            trial.receiver.host().inside().executor().execute(unacknowledged);
            Wait.sleep(Duration.ofNanos(trial.random.nextInt(20_000_000)));
            trial.receiver.kill();
            trial.receiver.launch();
            trial.receiver.awaitReady();
            broken.addAll(trial.promises.broken());
            if (i % 10 == 0) {
                trial.findings.note(i + " kills");
            }
        }
        trial.findings.check(
                broken.isEmpty(), "nothing acknowledged is lost in " + kills + " kills " + List.copyOf(broken));
        trial.expectBack(trial.relays);
        trial.promises.revoke(previous);
        trial.findings.check(!trial.isOutcastHeardAsking(), "the revoked relay cannot ask to join");
    }

    /** The receiver's own radio is excused from the receiver's own trouble, and from no other node's. */
    static void befall(FaultRun trial, LabNode node, FaultRun.Step trouble) throws IOException {
        if (node.equals(trial.receiver)) {
            trouble.run();
        } else {
            trial.findings.note("on " + node);
            trial.sparingTheReceiver(trouble);
        }
    }
}
