package tributary.node.internal.rx;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import tributary.dataplane.internal.combine.Combiner;
import tributary.dataplane.internal.loop.Combiners;
import tributary.dataplane.internal.net.BatchSender;
import tributary.dataplane.internal.net.UdpSink;
import tributary.dataplane.internal.radio.RadiotapDecoder;
import tributary.dataplane.internal.report.CombineReport;
import tributary.dataplane.internal.report.Drops;
import tributary.dataplane.internal.report.RadioReport;
import tributary.dataplane.internal.support.Interval;
import tributary.node.internal.cli.CommandException;
import tributary.protocol.pcap.CaptureReader;

/** Combines a capture as fast as it can be read. Holds and reports go by the capture's own clock. */
final class CaptureRun {
    /** A longer pause, or a step back, is a jump of the capturing host's clock. */
    private static final long LONGEST_PAUSE_NS = SECONDS.toNanos(10);

    private final Drops drops = new Drops();

    private final ReportLines lines;
    private final Combiner combiner;
    private final Combiners streams;
    private final RadiotapDecoder frames;
    private final Interval reporting;
    private long nowNs;
    private String lastProblem = "";

    private CaptureRun(Path file, RxOptions options, UdpSink output) throws IOException {
        lines = new ReportLines(System.out, options.pktFields(), new ProblemPrinter(System.err));
        Combiner.Setup setup = new Combiner.Setup(options.channelId(), options.lowestEpoch, output, lines::session);
        combiner = new Combiner(setup, Optional.of(options.readKey()), options.maxHold(), 0);
        streams = new Combiners(List.of(combiner));
        frames = new RadiotapDecoder("pcap:" + file, 0, List.of(options.channelId()), streams, drops);
        reporting = new Interval(options.reportEvery(), 0);
    }

    static int run(Path file, RxOptions options) throws IOException {
        try (UdpSink output = options.openOutput(BatchSender::waiting);
                CaptureReader capture = CaptureReader.open(file)) {
            CaptureRun run = new CaptureRun(file, options, output);
            long payloads;
            try {
                run.read(capture);
            } catch (EOFException cutShort) {
                // That is how a capture ends when the power was pulled.
                System.err.println("tributary: " + cutShort.getMessage());
            } finally {
                run.combiner.finish(run.nowNs);
                payloads = run.report().payloadsOut();
            }
            if (payloads == 0) {
                throw new CommandException(
                        "nothing came out of " + file + (run.lastProblem.isEmpty() ? ": it holds no WFB-ng data" : ""));
            }
            return 0;
        }
    }

    private void read(CaptureReader capture) throws IOException {
        for (long previousNs = Long.MIN_VALUE; capture.next(); previousNs = capture.timestampNs()) {
            if (previousNs != Long.MIN_VALUE) {
                nowNs += Math.max(0, Math.min(capture.timestampNs() - previousNs, LONGEST_PAUSE_NS));
            }
            combiner.poll(nowNs);
            frames.onFrame(capture.frame(), capture.length(), nowNs);
            if (reporting.isDue(nowNs)) {
                report();
            }
        }
    }

    private CombineReport.Stream report() {
        List<RadioReport> radios = List.of(frames.report("", nowNs));
        CombineReport report = new CombineReport(
                streams.report(radios, nowNs), radios, List.of(), drops.snapshot(), nowNs / MILLISECONDS.toNanos(1));
        lines.report(report);
        CombineReport.Stream stream = report.streams().get(0);
        lastProblem = stream.problem().isEmpty() ? lastProblem : stream.problem();
        return stream;
    }
}
