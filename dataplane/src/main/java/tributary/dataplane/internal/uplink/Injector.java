package tributary.dataplane.internal.uplink;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.nio.ByteBuffer;
import java.util.List;
import tributary.dataplane.internal.net.SendResult;
import tributary.dataplane.internal.radio.Radio;
import tributary.dataplane.internal.radio.Transceiver;
import tributary.dataplane.internal.uplink.UplinkCounts.Count;
import tributary.dataplane.internal.uplink.UplinkCounts.Drop;
import tributary.protocol.internal.air.InjectedFrame;
import tributary.protocol.internal.air.Modulation;

/** Puts finished packets on the air with one of this node's radios, and notices when that keeps failing. */
public final class Injector {
    /** More than the copies of one payload, which a driver that is busy for a moment may refuse together. */
    private static final int REFUSALS_IN_A_ROW = 3;

    private static final long RETRY_AFTER_NS = SECONDS.toNanos(2);

    private final Transceiver radio;
    private final UplinkCounts counts;
    private final InjectedFrame frames = new InjectedFrame();
    private int refusals;
    private long refusedNs;

    public Injector(Transceiver radio, UplinkCounts counts) {
        this.radio = radio;
        this.counts = counts;
    }

    /** One for each of the radios that can send. */
    public static List<Injector> forEach(List<Radio> radios, UplinkCounts counts) {
        return radios.stream()
                .filter(Transceiver.class::isInstance)
                .map(radio -> new Injector((Transceiver) radio, counts))
                .toList();
    }

    public Transceiver radio() {
        return radio;
    }

    /** Says whether the adapter took the frame. */
    public boolean inject(Modulation modulation, int channelId, byte[] packet, int offset, int length, long nowNs) {
        ByteBuffer frame = frames.build(modulation, channelId, packet, offset, length);
        SendResult result = radio.inject(frame.array(), frame.limit());
        switch (result) {
            case SENT -> {
                refusals = 0;
                counts.add(Count.FRAMES_SENT, 1);
            }
            case TOO_LONG -> counts.add(Drop.ADAPTER_MTU, 1);
            case BUSY, FAILED -> {
                refusals = Math.min(refusals + 1, REFUSALS_IN_A_ROW);
                refusedNs = nowNs;
                counts.add(Drop.ADAPTER_REFUSED, 1);
            }
        }
        return result == SendResult.SENT;
    }

    public boolean isFailing(long nowNs) {
        return !radio.isPresent() || (refusals == REFUSALS_IN_A_ROW && nowNs - refusedNs < RETRY_AFTER_NS);
    }
}
