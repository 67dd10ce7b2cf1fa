package tributary.dataplane.internal.radio;

import tributary.dataplane.internal.net.BatchReceiver;
import tributary.dataplane.internal.report.RadioReport;

/** Finds the WFB-ng packets in what a radio delivers, and passes them to an {@link PacketListener}. */
interface Decoder extends BatchReceiver.Handler {
    /** The radio's figures; it is present if {@code problem} is empty. */
    RadioReport report(String problem, long nowNs);
}
