package tributary.dataplane.internal.combine;

import tributary.dataplane.internal.net.PayloadSink;
import tributary.dataplane.internal.report.Drops;
import tributary.protocol.wfb.Packets;

/** Unwraps the fragments that leave a stream's windows, hands their payloads on, and counts. */
final class PayloadEmitter {
    long payloads;
    long bytes;
    long repaired;
    long lost;

    /** Those of the lost that some source had heard, or that the sources together could have repaired. */
    long lostAvoidably;

    long heldNs;

    private final PayloadSink sink;
    private final Drops drops;
    private boolean needsFlush;

    PayloadEmitter(PayloadSink sink, Drops drops) {
        this.sink = sink;
        this.drops = drops;
    }

    /** Says whether the fragment held a payload. */
    boolean deliver(byte[] fragment, int length, boolean wasRepaired, long wasHeldNs) {
        repaired += wasRepaired ? 1 : 0;
        int size = Packets.payloadLength(fragment, length);
        if (size == Packets.MALFORMED) {
            drops.count(Drops.Reason.MALFORMED);
        }
        if (size < 0) {
            return false;
        }
        sink.accept(fragment, Packets.FRAGMENT_HEADER_BYTES, size);
        needsFlush = true;
        payloads++;
        bytes += size;
        heldNs += Math.max(0, wasHeldNs);
        return true;
    }

    void lose(long count, boolean avoidably) {
        lost += count;
        lostAvoidably += avoidably ? count : 0;
    }

    void flush() {
        if (needsFlush) {
            needsFlush = false;
            sink.flush();
        }
    }
}
