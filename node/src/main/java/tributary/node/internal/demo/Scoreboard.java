package tributary.node.internal.demo;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import tributary.dataplane.internal.report.CombineReport;

/** What each path would have delivered alone beside the combined result, from the receiver's last few reports. */
final class Scoreboard {
    static final int SECONDS_COVERED = 5;

    private static final int BAR_WIDTH = 25;

    private final Deque<CombineReport.Stream> reports = new ArrayDeque<>();

    /** Takes the video stream's figures, once a second. */
    void add(CombineReport.Stream video) {
        // The counts start again with a role.
        if (!reports.isEmpty() && video.packetsIn() < reports.getLast().packetsIn()) {
            reports.clear();
        }
        reports.addLast(video);
        if (reports.size() > SECONDS_COVERED + 1) {
            reports.removeFirst();
        }
    }

    List<String> table(List<DemoNode.Status> nodes) {
        var lines = new ArrayList<String>();
        lines.add(format(
                "%-16s %8s %6s   %s", "", "air loss", "delay", "video delivered, last " + SECONDS_COVERED + " s"));
        for (DemoNode.Status node : nodes) {
            String result = switch (node.state()) {
                case RUNNING -> bar(share(report -> alone(report, node)));
                case CUT -> "switched off";
                case SPARE -> "spare: pair it from the console";
                case JOINING -> "waiting for approval";
            };
            lines.add(format(
                    "%-16s %6d %% %3d ms   %s",
                    node.deviceId() + " alone", node.lossPercent(), node.delayMs(), result));
        }
        lines.add(format("%-32s   %s", "combined", bar(share(CombineReport.Stream::payloadsOut))));
        return lines;
    }

    /** The same in one line, for a log. */
    String line(List<DemoNode.Status> nodes) {
        List<String> alone = nodes.stream()
                .filter(node -> node.state() == DemoNode.State.RUNNING)
                .map(node -> format("%s %.1f %%", node.deviceId(), 100 * share(report -> alone(report, node))))
                .toList();
        return format(
                "alone: %s; combined: %.1f %%",
                String.join(", ", alone), 100 * share(CombineReport.Stream::payloadsOut));
    }

    private static long alone(CombineReport.Stream report, DemoNode.Status node) {
        if (node.deviceId().equals(Site.BASE.deviceId())) {
            return report.payloadsLocalAlone();
        }
        return report.sources().stream()
                .filter(source -> source.name().equals(node.deviceId()))
                .mapToLong(CombineReport.Source::payloadsAlone)
                .sum();
    }

    private double share(ToLongFunction<CombineReport.Stream> delivered) {
        long sent = growth(report -> report.payloadsOut() + report.lost());
        return sent <= 0 ? 0 : Math.max(0, Math.min(1, (double) growth(delivered) / (double) sent));
    }

    private long growth(ToLongFunction<CombineReport.Stream> count) {
        return reports.isEmpty() ? 0 : count.applyAsLong(reports.getLast()) - count.applyAsLong(reports.getFirst());
    }

    private static String bar(double share) {
        int filled = (int) Math.round(share * BAR_WIDTH);
        return format("%s%s %5.1f %%", "#".repeat(filled), ".".repeat(BAR_WIDTH - filled), 100 * share);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String format(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
