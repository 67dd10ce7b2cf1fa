package tributary.dataplane.internal.relay;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import tributary.dataplane.internal.combine.Origin;
import tributary.dataplane.internal.net.PayloadSink;
import tributary.dataplane.internal.radio.PacketListener;
import tributary.protocol.wfb.CopyReport;
import tributary.protocol.wfb.ForwardHeader;
import tributary.protocol.wfb.Packets;
import tributary.protocol.wfb.Transmitter;

/** Forwards as {@code wfb_rx -f} does: each packet once, and a report of how the other adapters heard it. */
public final class StockForwarding implements PacketListener {
    private static final long REPORT_EVERY_NS = MILLISECONDS.toNanos(100);

    private final PayloadSink sink;
    private final Transmitter.Air reports;
    private final RetransmitBuffer memory = new RetransmitBuffer();
    private final CopyReport copies = new CopyReport();
    private final byte[] datagram = new byte[ForwardHeader.BYTES + Packets.MAX_BYTES];
    private long reportedNs;

    public StockForwarding(PayloadSink sink, long nowNs) {
        this.sink = sink;
        this.reports = (report, length) -> sink.accept(report, 0, length);
        this.reportedNs = nowNs;
    }

    @Override
    public void onPacket(
            Origin origin, int stream, ForwardHeader heard, byte[] buffer, int offset, int length, long nowNs) {
        if (!Packets.isData(buffer, offset, length)
                || memory.add(buffer, offset, length, nowNs) != RetransmitBuffer.NONE) {
            heard.write(datagram, 0);
            System.arraycopy(buffer, offset, datagram, ForwardHeader.BYTES, length);
            sink.accept(datagram, 0, ForwardHeader.BYTES + length);
        } else if (copies.add(heard, buffer, offset, length)) {
            copies.sendTo(reports);
        }
    }

    /** Sends what is due, and returns how long it can be left alone. */
    public long poll(long nowNs) {
        if (nowNs - reportedNs >= REPORT_EVERY_NS) {
            reportedNs = nowNs;
            copies.sendTo(reports);
        }
        sink.flush();
        return REPORT_EVERY_NS;
    }
}
