package tributary.actors.internal.radio;

import tributary.actors.internal.net.Inbox;
import tributary.actors.internal.transport.RadioReport;

/** Finds the WFB-ng packets in what a radio delivers, and passes them to an {@link Ear}. */
interface Decoder extends Inbox.Handler {
    /** The radio's figures; it is present if {@code problem} is empty. */
    RadioReport report(String problem, long nowNs);
}
