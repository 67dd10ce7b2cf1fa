package tributary.dataplane.internal.carrier;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.dataplane.internal.carrier.CarrierCounters.Outcome;
import tributary.dataplane.internal.support.RateLimiter;
import tributary.protocol.internal.carrier.CarrierFrame;
import tributary.protocol.internal.carrier.CarrierKey;
import tributary.protocol.internal.carrier.CarrierSession;

/** The sessions in earshot. Replays of old ones can neither push out a verified one nor use up the memory. */
final class PeerTable {
    private static final Logger LOG = LoggerFactory.getLogger(PeerTable.class);
    private static final int MAX_PEERS = 64;

    private final CarrierKey key;
    private final RandomGenerator random;
    private final CarrierCounters counters;
    private final RateLimiter newSessions = new RateLimiter(MAX_PEERS, Duration.ofMillis(20));

    /** In the order of their arrival. */
    private final CarrierPeer[] peers = new CarrierPeer[MAX_PEERS];

    private int size;
    private boolean hasWarned;

    PeerTable(CarrierKey key, RandomGenerator random, CarrierCounters counters) {
        this.key = key;
        this.random = random;
        this.counters = counters;
    }

    /** Decrypts the frame into {@code body} and gives its sender; or counts why not, and gives null. */
    @Nullable
    CarrierPeer open(CarrierFrame frame, ByteBuffer body, long nowNs) {
        for (int index = size - 1; index >= 0; index--) {
            CarrierPeer peer = peers[index];
            if (peer.hasExpired(nowNs)) {
                remove(index);
            } else if (peer.session.isNamedBy(frame)) {
                return peer.session.open(frame, body) ? peer : refuse(Outcome.NOT_AUTHENTIC);
            }
        }
        return meet(frame, body, nowNs);
    }

    boolean hasVerified(long mac, long nowNs) {
        for (int index = 0; index < size; index++) {
            CarrierPeer peer = peers[index];
            if (peer.session.mac() == mac && peer.isVerified() && !peer.hasExpired(nowNs)) {
                return true;
            }
        }
        return false;
    }

    long untilDueNs(long nowNs) {
        long untilDueNs = Long.MAX_VALUE;
        for (int index = 0; index < size; index++) {
            untilDueNs = Math.min(untilDueNs, peers[index].untilDueNs(nowNs));
        }
        return untilDueNs;
    }

    void writeOwed(ByteBuffer body) {
        for (int index = 0; index < size; index++) {
            peers[index].writeOwed(body);
        }
    }

    private @Nullable CarrierPeer meet(CarrierFrame frame, ByteBuffer body, long nowNs) {
        if (!newSessions.tryAcquire(nowNs)) {
            return refuse(Outcome.TOO_MANY_PEERS);
        }
        CarrierSession session = key.sessionOf(frame).orElse(null);
        if (session == null) {
            // That took no memory, and a node with an old key must not keep the others out.
            newSessions.release(1);
            if (!hasWarned) {
                hasWarned = true;
                LOG.warn("A node with this mesh id failed to prove the mesh key; pair it again");
            }
            return refuse(Outcome.WRONG_KEY);
        }
        if (!session.open(frame, body)) {
            return refuse(Outcome.NOT_AUTHENTIC);
        }
        for (int index = 0; index < size && size == MAX_PEERS; index++) {
            if (!peers[index].isVerified()) {
                remove(index);
            }
        }
        if (size == MAX_PEERS) {
            return refuse(Outcome.TOO_MANY_PEERS);
        }
        peers[size] = new CarrierPeer(session, random.nextLong(), nowNs);
        return peers[size++];
    }

    private void remove(int index) {
        System.arraycopy(peers, index + 1, peers, index, --size - index);
    }

    private @Nullable CarrierPeer refuse(Outcome reason) {
        counters.count(reason);
        return null;
    }
}
