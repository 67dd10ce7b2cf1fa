package tributary.node.internal.rx;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import tributary.dataplane.internal.loop.CombineLoop;
import tributary.dataplane.internal.net.BatchSender;
import tributary.dataplane.internal.net.UdpSink;
import tributary.node.internal.cli.CommandException;
import tributary.protocol.wfb.GroundKey;

/** Runs the aggregator alone, and prints its reports from this thread so that a slow reader cannot stall it. */
final class AggregateRun {
    private static final int MAX_QUEUED_REPORTS = 64;

    private AggregateRun() {}

    static int run(RxOptions options) throws IOException, InterruptedException {
        GroundKey key = options.readKey();
        UdpSink output = options.openOutput(BatchSender::shedding);
        ReportLines lines = new ReportLines(System.out, options.pktFields(), new ProblemPrinter(System.err));
        // Counts run on, so the next report makes up for one that finds no room.
        BlockingQueue<Runnable> printing = new ArrayBlockingQueue<>(MAX_QUEUED_REPORTS);
        CombineLoop.Plan plan = new CombineLoop.Plan(
                options.listening(),
                Optional.of(key),
                options.maxHold(),
                OptionalInt.empty(),
                Set.of(),
                Map.of(options.radioPort(), output),
                options.reportEvery());
        CombineLoop.Extras extras = new CombineLoop.Extras(
                options.lowestEpoch,
                options.receiveBufferBytes(),
                session -> printing.offer(() -> lines.session(session)));
        CombineLoop loop = CombineLoop.open(plan, extras, report -> printing.offer(() -> lines.report(report)));

        Thread aggregator = new Thread(() -> runForever(loop), "aggregator");
        aggregator.setDaemon(true);
        aggregator.start();
        while (aggregator.isAlive()) {
            Runnable next = printing.poll(options.reportEvery().toMillis() + 1000, TimeUnit.MILLISECONDS);
            if (next != null) {
                next.run();
            }
        }
        throw new CommandException("the aggregator has stopped");
    }

    /** There is nothing to command, so a turn may be as long as it likes. */
    private static void runForever(CombineLoop loop) {
        while (true) {
            loop.runFor(TimeUnit.HOURS.toNanos(1));
        }
    }
}
