package tributary.dataplane.internal.carrier;

import java.nio.ByteBuffer;
import java.util.function.Predicate;
import tributary.dataplane.internal.carrier.CarrierCounters.Outcome;
import tributary.protocol.internal.air.Modulation;
import tributary.protocol.internal.carrier.CarrierFrame;

/**
 * Hands frames to the driver, and reckons from their airtime how many it still holds. Realtek's has as few as 32 buffers,
 * and drops what does not fit while it reports success, so a keyframe has to be paced.
 */
public final class PacedInjector {
    private static final int MAX_QUEUED_FRAMES = 12;

    private final Modulation modulation;
    private final int maxFrameBytes;
    private final Predicate<ByteBuffer> driver;
    private final CarrierCounters counters;
    private final long maxBacklogNs;
    private long idleAtNs;

    /** The driver takes a heap buffer from index 0, and says whether it did. */
    public PacedInjector(
            Modulation modulation, int mtu, Predicate<ByteBuffer> driver, CarrierCounters counters, long nowNs) {
        this.modulation = modulation;
        this.maxFrameBytes = Math.min(mtu, CarrierFrame.MAX_BYTES);
        this.driver = driver;
        this.counters = counters;
        this.maxBacklogNs = MAX_QUEUED_FRAMES * modulation.airtimeNs(maxFrameBytes);
        this.idleAtNs = nowNs;
    }

    /** How long until the driver has room for more; zero or less if it has now. */
    public long untilRoomNs(long nowNs) {
        return backlogNs(nowNs) - maxBacklogNs;
    }

    /** While another node sent, our frames waited. It is taken to send at our rate. */
    void onHeard(int frameBytes, long nowNs) {
        long backlogNs = backlogNs(nowNs);
        if (backlogNs > 0 && backlogNs < 2 * maxBacklogNs) {
            idleAtNs += modulation.airtimeNs(frameBytes);
        }
    }

    /** How long the frames that were injected will still take. */
    long backlogNs(long nowNs) {
        return Math.max(0, idleAtNs - nowNs);
    }

    void inject(ByteBuffer frame, Outcome outcome, long nowNs) {
        idleAtNs = nowNs + backlogNs(nowNs) + modulation.airtimeNs(frame.limit() - Modulation.RADIOTAP_BYTES);
        counters.count(driver.test(frame) ? outcome : Outcome.REFUSED);
    }

    Modulation modulation() {
        return modulation;
    }

    int maxFrameBytes() {
        return maxFrameBytes;
    }

    CarrierCounters counters() {
        return counters;
    }
}
