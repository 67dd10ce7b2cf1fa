package tributary.dataplane.internal.uplink;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import tributary.dataplane.internal.support.EventSink;

/**
 * What the packet loops of one node share with its routes, whatever its role: whether its radios may send, the counts,
 * and the latest state.
 */
public final class UplinkStation {
    /** A loop that has said nothing for this long has ended. */
    private static final long STATE_LIFE_NS = MILLISECONDS.toNanos(2000);

    private record Stamped(UplinkState state, long atNs) {}

    private final String deviceId;
    private final EventSink events;
    private final UplinkCounts counts = new UplinkCounts();
    private volatile boolean mayTransmit;
    private volatile Stamped latest = new Stamped(UplinkState.OFF, 0);

    public UplinkStation(String deviceId, boolean mayTransmit, EventSink events) {
        this.deviceId = deviceId;
        this.mayTransmit = mayTransmit;
        this.events = events;
    }

    public String deviceId() {
        return deviceId;
    }

    public UplinkCounts counts() {
        return counts;
    }

    public boolean mayTransmit() {
        return mayTransmit;
    }

    public void setMayTransmit(boolean isAllowed) {
        mayTransmit = isAllowed;
    }

    public UplinkState state(long nowNs) {
        Stamped stamped = latest;
        return nowNs - stamped.atNs < STATE_LIFE_NS ? stamped.state : UplinkState.OFF;
    }

    public void publish(UplinkState state, long nowNs) {
        latest = new Stamped(state, nowNs);
    }

    EventSink events() {
        return events;
    }
}
