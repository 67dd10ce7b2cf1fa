package tributary.device.internal.panel;

import java.util.concurrent.TimeUnit;

/** Makes one press of a contact's burst of edges. diozero's own debouncer goes by the wall clock. */
public final class Debouncer {
    private static final long SETTLE_NS = TimeUnit.MILLISECONDS.toNanos(30);

    private boolean seenAnEdge;
    private boolean closed;
    private long lastEdgeNs;

    /** Whether this edge begins a press: the contact closes after having rested open. */
    public boolean isPress(boolean nowClosed, long edgeNs) {
        boolean restedOpen = !seenAnEdge || (!closed && edgeNs - lastEdgeNs >= SETTLE_NS);
        seenAnEdge = true;
        closed = nowClosed;
        lastEdgeNs = edgeNs;
        return nowClosed && restedOpen;
    }
}
