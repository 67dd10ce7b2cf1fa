package tributary.dataplane.internal.carrier;

import java.nio.ByteBuffer;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import tributary.dataplane.internal.carrier.CarrierCounters.Outcome;
import tributary.protocol.internal.carrier.CarrierFrame;
import tributary.protocol.internal.carrier.CarrierKey;
import tributary.protocol.internal.carrier.CarrierSession;
import tributary.protocol.internal.carrier.RecordCursor;
import tributary.protocol.internal.carrier.RecordType;
import tributary.protocol.internal.carrier.ReplayWindow;

/** One node's end of one network on the carrier: packets in and frames out, and the reverse. For one thread. */
public final class CarrierEndpoint {
    /** Room for batman-adv's headers around a full-size packet. */
    public static final int MTU = 1560;

    /** The Ethernet header. */
    static final int MIN_PACKET_BYTES = 14;

    static final int MAX_PACKET_BYTES = MIN_PACKET_BYTES + MTU;

    /** Takes an Ethernet frame, whose array is valid only during the call. */
    public interface PacketSink {
        void onPacket(byte[] buffer, int offset, int length);
    }

    /**
     * A node's place in a network.
     *
     * @param beaconMhz on a receiver's pairing network, the frequency that it announces
     */
    public record Plan(CarrierKey key, String mac, OptionalInt beaconMhz) {}

    private final int networkId;
    private final CarrierSession session;
    private final PacedInjector injector;
    private final PeerTable peers;
    private final Retransmitter retransmitter;
    private final FramePacker packer;
    private final CarrierCounters counters;
    private final PacketSink sink;
    private final ByteBuffer body = ByteBuffer.allocate(CarrierFrame.MAX_BYTES);
    private final RecordCursor records = new RecordCursor(body);
    private final ReplayWindow acknowledged = new ReplayWindow();

    /** Outside simulations, {@code random} must be a secure one. */
    public CarrierEndpoint(Plan plan, PacedInjector injector, PacketSink sink, RandomGenerator random, long nowNs) {
        this.injector = injector;
        this.sink = sink;
        networkId = plan.key().networkId();
        counters = injector.counters();
        session = plan.key().newSession(CarrierFrame.parseMac(plan.mac()), random);
        peers = new PeerTable(plan.key(), random, counters);
        retransmitter = new Retransmitter(session, injector, nowNs);
        packer = new FramePacker(injector, retransmitter, peers, plan.beaconMhz(), nowNs);
    }

    /** Takes an Ethernet frame: a heap buffer from index 0. One above {@link #MTU} is dropped, as by any interface. */
    public void send(ByteBuffer packet, long nowNs) {
        if (packet.limit() >= MIN_PACKET_BYTES && packet.limit() <= MAX_PACKET_BYTES) {
            packer.add(packet, nowNs);
        }
    }

    /** Sends what is due, and returns how long it can be left alone. */
    public long poll(long nowNs) {
        return Math.min(packer.poll(nowNs), retransmitter.poll(nowNs));
    }

    /** Says whether the frame is of this network. */
    public boolean onFrame(CarrierFrame frame, long nowNs) {
        if (frame.networkId() != networkId) {
            return false;
        }
        injector.onHeard(frame.length(), nowNs);
        if (session.isNamedBy(frame)) {
            counters.count(Outcome.DUPLICATE);
            return true;
        }
        CarrierPeer peer = peers.open(frame, body, nowNs);
        if (peer != null) {
            counters.count(onAuthentic(peer, frame.counter(), nowNs));
        }
        return true;
    }

    private Outcome onAuthentic(CarrierPeer peer, long counter, long nowNs) {
        boolean isForUs = records.destination() == session.mac();
        if (isForUs && peer.isVerified()) {
            peer.scheduleAck(nowNs);
        }
        if (!peer.window.admit(counter)) {
            return Outcome.DUPLICATE;
        }
        readHandshake(peer);
        peer.onNewFrame(nowNs);
        if (!peer.isVerified()) {
            return Outcome.UNVERIFIED;
        }
        readTraffic(peer, counter, isForUs || records.destination() == CarrierFrame.BROADCAST, nowNs);
        return Outcome.RECEIVED;
    }

    private void readHandshake(CarrierPeer peer) {
        for (records.rewind(); records.next(); ) {
            if (records.type() == RecordType.ANSWER) {
                peer.onAnswer(body.getLong(records.offset()));
            } else if (records.type() == RecordType.CHALLENGE && namesOurSession()) {
                peer.onChallenge(body.getLong(records.offset() + Long.BYTES));
            }
        }
    }

    private void readTraffic(CarrierPeer peer, long counter, boolean takesPackets, long nowNs) {
        for (records.rewind(); records.next(); ) {
            RecordType type = records.type();
            if (type == RecordType.ACK && namesOurSession()) {
                acknowledged.read(body, records.offset() + Long.BYTES);
                retransmitter.onAck(peer.session.mac(), acknowledged, nowNs);
            } else if (takesPackets && type == RecordType.PACKET) {
                sink.onPacket(body.array(), records.offset(), records.length());
            } else if (takesPackets && (type == RecordType.HEAD || type == RecordType.TAIL)) {
                peer.reassembler.add(counter, body.array(), records, sink);
            }
        }
    }

    private boolean namesOurSession() {
        return body.getLong(records.offset()) == session.id();
    }
}
