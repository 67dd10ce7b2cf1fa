package tributary.dataplane.internal.combine;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import tributary.dataplane.internal.report.CombineReport;
import tributary.dataplane.internal.report.Drops;
import tributary.fec.Position;
import tributary.protocol.wfb.ChannelId;

/** Turns a stream's counters into a report that other threads may keep. */
final class StreamReporter {
    private static final long UP_FOR_NS = SECONDS.toNanos(2);
    private static final int RECENT_BLOCKS = 48;

    long packetsIn;
    long bytesIn;
    long announcements;

    private final int channelId;
    private final Sources sources;
    private final KeyRotation succession;
    private final FragmentFilter intake;
    private final PayloadEmitter outlet;
    private final SourceStatistics tally;
    private final Drops drops;

    // As they stood at the last report.
    private long reportedNs;
    private long payloads;
    private long bytes;
    private long heldNs;

    StreamReporter(
            int channelId,
            Sources sources,
            KeyRotation succession,
            FragmentFilter intake,
            PayloadEmitter outlet,
            SourceStatistics tally,
            Drops drops,
            long nowNs) {
        this.channelId = channelId;
        this.sources = sources;
        this.succession = succession;
        this.intake = intake;
        this.outlet = outlet;
        this.tally = tally;
        this.drops = drops;
        this.reportedNs = nowNs;
    }

    CombineReport.Stream report(Supplier<String> problem, long nowNs) {
        Session current = succession.current();
        boolean up = current != null && outlet.payloads > 0 && nowNs - current.advancedNs < UP_FOR_NS;
        long kbps = Math.round((outlet.bytes - bytes) * 8e6 / Math.max(1, nowNs - reportedNs));
        double delayMs = Math.round((outlet.heldNs - heldNs) / 1e4 / Math.max(1, outlet.payloads - payloads)) / 100.0;
        reportedNs = nowNs;
        payloads = outlet.payloads;
        bytes = outlet.bytes;
        heldNs = outlet.heldNs;
        return new CombineReport.Stream(
                ChannelId.radioPort(channelId),
                up,
                up ? "" : problem.get(),
                current == null ? 0 : current.key.announcement.epoch(),
                current == null ? 0 : current.k,
                current == null ? 0 : current.n,
                packetsIn,
                bytesIn,
                announcements,
                intake.distinctFragments,
                outlet.repaired,
                outlet.lost,
                outlet.payloads,
                outlet.bytes,
                tally.payloadsLocalAlone,
                kbps,
                delayMs,
                drops.snapshot(),
                sourceReports(nowNs),
                current == null ? List.of() : recentBlocks(current));
    }

    private List<CombineReport.Source> sourceReports(long nowNs) {
        List<CombineReport.Source> reports = new ArrayList<>();
        for (int rank = 0; rank < sources.size(); rank++) {
            Source source = sources.get(rank);
            reports.add(new CombineReport.Source(
                    source.origin.name(),
                    source.origin.kind(),
                    source.origin.address(),
                    source.heard,
                    source.missed,
                    source.first,
                    source.only,
                    source.late,
                    source.payloadsAlone,
                    source.drainDelayMs(),
                    NANOSECONDS.toMillis(nowNs - source.lastSeenNs),
                    source.antennas.drain()));
        }
        return reports;
    }

    private List<CombineReport.Block> recentBlocks(Session session) {
        List<CombineReport.Block> blocks = new ArrayList<>();
        long end = Position.block(session.window.head());
        for (long block = end - RECENT_BLOCKS; block < end; block++) {
            BlockState entry = session.ledger.find(block);
            if (entry != null) {
                List<Integer> suppliers = new ArrayList<>(session.n);
                for (int supplier : entry.suppliers) {
                    suppliers.add(supplier < 0 ? supplier : rankOf(supplier));
                }
                blocks.add(new CombineReport.Block(block, suppliers));
            }
        }
        return blocks;
    }

    private int rankOf(int slot) {
        for (int rank = 0; rank < sources.size(); rank++) {
            if (sources.get(rank).slot == slot) {
                return rank;
            }
        }
        return CombineReport.Block.UNUSED;
    }
}
