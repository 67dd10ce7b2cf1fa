package tributary.dataplane.internal.carrier;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.nio.ByteBuffer;
import java.util.OptionalInt;
import tributary.protocol.internal.carrier.CarrierFrame;
import tributary.protocol.internal.carrier.RecordType;

/**
 * Fills frames with the packets for one destination. A frame waits for more only while the air is busy with earlier ones,
 * which costs it nothing. A packet is split over two frames if none can hold it, or to fill one that is waiting.
 */
final class FramePacker {
    /** A frame needs about this long to reach the adapter. */
    private static final long DRIVER_LATENCY_NS = MICROSECONDS.toNanos(250);

    private static final long KEEPALIVE_EVERY_NS = MILLISECONDS.toNanos(1000);
    private static final long BEACON_EVERY_NS = MILLISECONDS.toNanos(50);
    private static final int GROUP_BIT = 40;
    private static final int WORTH_FILLING_BYTES = 256;

    private final PacedInjector injector;
    private final Retransmitter retransmitter;
    private final PeerTable peers;
    private final OptionalInt beaconMhz;
    private final ByteBuffer body;
    private final int maxRecordBytes;
    private long destination;
    private long helloDueNs;

    FramePacker(
            PacedInjector injector, Retransmitter retransmitter, PeerTable peers, OptionalInt beaconMhz, long nowNs) {
        this.injector = injector;
        this.retransmitter = retransmitter;
        this.peers = peers;
        this.beaconMhz = beaconMhz;
        this.helloDueNs = nowNs;
        body = ByteBuffer.allocate(injector.maxFrameBytes() - CarrierFrame.OVERHEAD_BYTES);
        maxRecordBytes = body.capacity() - CarrierFrame.MAC_BYTES - RecordType.HEADER_BYTES;
    }

    /** Takes an Ethernet frame: a heap buffer from index 0. */
    void add(ByteBuffer packet, long nowNs) {
        long mac = CarrierFrame.macAt(packet, 0);
        long target = (mac >> GROUP_BIT & 1) == 0 ? mac : CarrierFrame.BROADCAST;
        int length = packet.limit();
        boolean topsUp = !isEmpty() && target == destination && target != CarrierFrame.BROADCAST;
        boolean isSplit = length > maxRecordBytes || (topsUp && length > room() && room() >= WORTH_FILLING_BYTES);
        int leastBytes = isSplit ? Math.max(length - maxRecordBytes, CarrierEndpoint.MIN_PACKET_BYTES) : length;
        if (!isEmpty() && (target != destination || room() < leastBytes)) {
            flush(nowNs);
        }
        if (isEmpty()) {
            begin(target);
        }
        if (isSplit) {
            int headBytes = room();
            RecordType.HEAD.begin(body, headBytes).put(packet.array(), 0, headBytes);
            flush(nowNs);
            begin(target);
            RecordType.TAIL.begin(body, length - headBytes).put(packet.array(), headBytes, length - headBytes);
        } else {
            RecordType.PACKET.begin(body, length).put(packet.array(), 0, length);
        }
    }

    /** Sends what is due, and returns how long until more is. */
    long poll(long nowNs) {
        if (!isEmpty() && (untilAirIsFreeNs(nowNs) <= 0 || peers.untilDueNs(nowNs) <= 0)) {
            flush(nowNs);
        }
        if (isEmpty() && (nowNs - helloDueNs >= 0 || peers.untilDueNs(nowNs) <= 0)) {
            begin(CarrierFrame.BROADCAST);
            if (beaconMhz.isPresent()) {
                RecordType.BEACON.begin(body).putShort((short) beaconMhz.getAsInt());
            }
            flush(nowNs);
        }
        return Math.min(isEmpty() ? helloDueNs - nowNs : untilAirIsFreeNs(nowNs), peers.untilDueNs(nowNs));
    }

    private void begin(long target) {
        destination = target;
        CarrierFrame.putMac(body, target);
    }

    /** Broadcasts are sent once, so that batman-adv's own show each link's true loss. */
    private void flush(long nowNs) {
        peers.writeOwed(body);
        retransmitter.send(body, destination, peers.hasVerified(destination, nowNs), nowNs);
        body.clear();
        helloDueNs = nowNs + (beaconMhz.isPresent() ? BEACON_EVERY_NS : KEEPALIVE_EVERY_NS);
    }

    private long untilAirIsFreeNs(long nowNs) {
        return injector.backlogNs(nowNs) - DRIVER_LATENCY_NS;
    }

    private int room() {
        return body.remaining() - RecordType.HEADER_BYTES;
    }

    private boolean isEmpty() {
        return body.position() == 0;
    }
}
