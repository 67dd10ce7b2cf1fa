package tributary.node.internal.rx;

import java.io.PrintStream;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tributary.dataplane.internal.report.CombineReport;
import tributary.dataplane.internal.report.Drops.Reason;
import tributary.protocol.wfb.Announcement;

/** Prints the lines that {@code wfb_rx} prints, and no others, since the WFB-ng service parses them. */
final class ReportLines {
    static final int PKT_FIELDS = 11;
    static final int STABLE_PKT_FIELDS = 9;

    private static final Pattern IPV4 = Pattern.compile("(\\d+)\\.(\\d+)\\.(\\d+)\\.(\\d+):\\d+");

    private final PrintStream out;
    private final ProblemPrinter problems;
    private final int pktFields;
    private long[] before = new long[PKT_FIELDS];

    ReportLines(PrintStream out, int pktFields, ProblemPrinter problems) {
        this.pktFields = pktFields;
        this.out = out;
        this.problems = problems;
    }

    void session(Announcement session) {
        String epoch = Long.toUnsignedString(session.epoch());
        out.println(nowMs() + "\tSESSION\t" + epoch + ":" + colons(session.fecType(), session.k(), session.n()));
    }

    void report(CombineReport report) {
        CombineReport.Stream stream = report.streams().get(0);
        long nowMs = nowMs();
        StringBuilder lines = new StringBuilder();
        for (CombineReport.Source source : stream.sources()) {
            for (CombineReport.Antenna a : source.antennas()) {
                long id = ipv4Of(source.address()) << 32 | (long) a.adapter() << 8 | a.antenna();
                lines.append(nowMs).append("\tRX_ANT\t").append(colons(a.mhz(), a.mcs(), a.bandwidthMhz()));
                lines.append('\t').append(Long.toHexString(id)).append('\t');
                lines.append(
                        colons(a.packets(), a.rssiMin(), a.rssiAvg(), a.rssiMax(), a.snrMin(), a.snrAvg(), a.snrMax()));
                lines.append('\n');
            }
        }
        long[] totals = totals(stream, count(report.drops(), Reason.MALFORMED, Reason.OLD_FORWARDER));
        long[] interval = new long[totals.length];
        for (int field = 0; field < totals.length; field++) {
            interval[field] = Math.max(0, totals[field] - before[field]);
        }
        before = totals;
        out.println(lines.append(nowMs)
                .append("\tPKT\t")
                .append(colons(pktFields == PKT_FIELDS ? interval : asInStableRelease(interval))));
        report.radios().forEach(problems::about);
        problems.aboutStream(stream);
    }

    /** It counts announcements and data as one, and has no count of unique fragments. */
    private static long[] asInStableRelease(long[] f) {
        return new long[] {f[0], f[1], f[2], f[3] + f[4], f[6], f[7], f[8], f[9], f[10]};
    }

    private static long[] totals(CombineReport.Stream stream, long malformedFrames) {
        long undecrypted = count(
                stream.drops(),
                Reason.UNDECRYPTABLE,
                Reason.WRONG_KEY,
                Reason.OTHER_CHANNEL,
                Reason.OTHER_DRONE,
                Reason.OLD_EPOCH,
                Reason.UNUSABLE_FEC);
        long malformed = count(stream.drops(), Reason.MALFORMED);
        return new long[] {
            stream.packetsIn() + malformedFrames,
            stream.bytesIn(),
            undecrypted,
            stream.announcements(),
            stream.packetsIn() - undecrypted - stream.announcements() - malformed,
            stream.fragmentsAfterDedup(),
            stream.fecRepaired(),
            stream.lost(),
            malformed + malformedFrames,
            stream.payloadsOut(),
            stream.bytesOut()
        };
    }

    private static long count(Map<String, Long> drops, Reason... reasons) {
        long count = 0;
        for (Reason reason : reasons) {
            count += drops.getOrDefault(reason.key(), 0L);
        }
        return count;
    }

    private static long ipv4Of(String address) {
        Matcher octets = IPV4.matcher(address);
        long ipv4 = 0;
        for (int octet = 1; octet <= 4 && octets.matches(); octet++) {
            ipv4 = ipv4 << 8 | Long.parseLong(octets.group(octet));
        }
        return ipv4;
    }

    private static String colons(long... fields) {
        StringJoiner joined = new StringJoiner(":");
        for (long field : fields) {
            joined.add(Long.toString(field));
        }
        return joined.toString();
    }

    private static long nowMs() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    }
}
