package tributary.node.internal.rx;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import tributary.actors.internal.transport.PacketLoopActor;
import tributary.dataplane.internal.loop.CombineLoop;
import tributary.dataplane.internal.net.BatchSender;
import tributary.dataplane.internal.net.UdpSink;
import tributary.node.internal.cli.CommandException;
import tributary.protocol.wfb.GroundKey;

/** Runs the aggregator alone, and prints its reports from this thread so that a slow reader cannot stall it. */
final class AggregateRun {
    private static final int MAX_QUEUED_REPORTS = 64;

    private record Run(Behavior<CombineLoop.Command> aggregator) {}

    private AggregateRun() {}

    static int run(RxOptions options) throws IOException, InterruptedException {
        GroundKey key = options.readKey();
        UdpSink output = options.openOutput(BatchSender::shedding);
        ReportLines lines = new ReportLines(System.out, new ProblemPrinter(System.err));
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

        // The port is bound last: whoever finds it bound is served.
        ActorSystem<Run> system = ActorSystem.create(guardian(), "rx", config());
        system.tell(new Run(PacketLoopActor.create(
                CombineLoop.Command.class,
                CombineLoop.open(plan, extras, report -> printing.offer(() -> lines.report(report))))));
        while (!system.whenTerminated().isCompleted()) {
            Runnable next = printing.poll(1, TimeUnit.SECONDS);
            if (next != null) {
                next.run();
            }
        }
        throw new CommandException("the aggregator has stopped");
    }

    private static Behavior<Run> guardian() {
        return Behaviors.receive(Run.class)
                .onMessage(
                        Run.class,
                        run -> Behaviors.setup(context -> {
                            context.watch(context.spawn(run.aggregator(), "aggregator", PacketLoopActor.props()));
                            return Behaviors.receiveSignal((unused, signal) ->
                                    signal instanceof Terminated ? Behaviors.stopped() : Behaviors.same());
                        }))
                .build();
    }

    private static Config config() {
        return ConfigFactory.parseResources("tributary/rx.conf")
                .withFallback(ConfigFactory.defaultReferenceUnresolved())
                .resolve();
    }
}
