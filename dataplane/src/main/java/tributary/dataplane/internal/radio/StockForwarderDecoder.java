package tributary.dataplane.internal.radio;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.combine.Origin;
import tributary.dataplane.internal.net.SourceAddress;
import tributary.dataplane.internal.report.CombineReport.SourceKind;
import tributary.dataplane.internal.report.Drops;
import tributary.dataplane.internal.report.Drops.Reason;
import tributary.dataplane.internal.report.RadioReport;
import tributary.fec.Position;
import tributary.protocol.wfb.CopyReport;
import tributary.protocol.wfb.ForwardHeader;
import tributary.protocol.wfb.Packets;

/** Decodes what stock forwarders send. Each address and port is an origin, since each has a delay of its own. */
public final class StockForwarderDecoder implements Decoder {
    private static final int BUCKETS = 128;
    private static final int WAYS = 4;

    /** The header of WFB-ng 23.08 and older ends after the signals. */
    private static final int OLD_HEADER_BYTES = 9;

    private static final int OLD_ANNOUNCEMENT_BYTES = 88;
    private static final long PROBLEM_LASTS_NS = TimeUnit.SECONDS.toNanos(5);

    /** A sender that is not allowed has no origin. */
    private static final class Known {
        final byte[] name;
        final @Nullable Origin origin;

        Known(byte[] name, @Nullable Origin origin) {
            this.name = name;
            this.origin = origin;
        }
    }

    private final SourceKind kind;
    private final String radioName;
    private final Predicate<InetAddress> isAllowed;
    private final PacketListener listener;
    private final Drops drops;
    private final ForwardHeader heard = new ForwardHeader();
    private final @Nullable Known[] cache = new Known[BUCKETS * WAYS];
    private long count;
    private String oldForwarder = "";
    private long oldForwarderNs;

    /** Origins take {@code radioName}, or their address if that is empty. */
    public StockForwarderDecoder(
            SourceKind kind, String radioName, Predicate<InetAddress> isAllowed, PacketListener listener, Drops drops) {
        this.kind = kind;
        this.radioName = radioName;
        this.isAllowed = isAllowed;
        this.listener = listener;
        this.drops = drops;
    }

    @Override
    public void onDatagram(ByteBuffer datagram, SourceAddress sender, long nowNs) {
        Origin origin = lookUp(sender).origin;
        byte[] bytes = datagram.array();
        int length = datagram.limit() - ForwardHeader.BYTES;
        int copies = CopyReport.count(bytes, datagram.limit());
        if (origin == null) {
            drops.count(Reason.UNPAIRED_SENDER);
        } else if (hasOldHeader(bytes, datagram.limit())) {
            onOldForwarder(origin, nowNs);
        } else if (length <= 0 || length > Packets.MAX_BYTES) {
            drops.count(Reason.MALFORMED);
        } else if (copies > 0) {
            for (int copy = 0; copy < copies; copy++) {
                CopyReport.read(bytes, copy, heard);
                listener.onCopyHeard(origin, heard);
            }
        } else {
            count++;
            heard.read(bytes, 0);
            listener.onForwarded(origin, heard, bytes, ForwardHeader.BYTES, length, nowNs);
        }
    }

    @Override
    public RadioReport report(String problem, long nowNs) {
        String latest = problem.isEmpty() && nowNs - oldForwarderNs < PROBLEM_LASTS_NS ? oldForwarder : problem;
        return new RadioReport(radioName, problem.isEmpty(), latest, count, List.of());
    }

    /** Where today's header has a noise level, which is never 1 or 2 dBm, the old one is followed by a packet's type. */
    private static boolean hasOldHeader(byte[] datagram, int limit) {
        int length = limit - OLD_HEADER_BYTES;
        if (Packets.isData(datagram, OLD_HEADER_BYTES, length)) {
            return Position.block(Packets.position(datagram, OLD_HEADER_BYTES)) <= Integer.MAX_VALUE;
        }
        return length == OLD_ANNOUNCEMENT_BYTES && Packets.isAnnouncement(datagram, OLD_HEADER_BYTES, length);
    }

    private void onOldForwarder(Origin origin, long nowNs) {
        drops.count(Reason.OLD_FORWARDER);
        if (oldForwarder.isEmpty() || nowNs - oldForwarderNs > PROBLEM_LASTS_NS / 2) {
            oldForwarderNs = nowNs;
            oldForwarder = "the forwarder at " + origin.address()
                    + " is too old: it sends the 9-byte header of WFB-ng 23.08 and before;"
                    + " upgrade its wfb_rx to 24.08 or later";
            listener.onUnusableForwarder(oldForwarder, nowNs);
        }
    }

    private Known lookUp(SourceAddress sender) {
        int bucket = sender.hash() % BUCKETS * WAYS;
        for (int at = bucket; at < bucket + WAYS; at++) {
            Known known = cache[at];
            if (known != null && sender.is(known.name)) {
                return known;
            }
        }
        InetSocketAddress from = sender.address();
        String address = from.getAddress().getHostAddress() + ":" + from.getPort();
        Origin origin = new Origin.Plain(kind, radioName.isEmpty() ? address : radioName, address);
        Known known = new Known(sender.keep(), isAllowed.test(from.getAddress()) ? origin : null);
        System.arraycopy(cache, bucket, cache, bucket + 1, WAYS - 1);
        cache[bucket] = known;
        return known;
    }
}
