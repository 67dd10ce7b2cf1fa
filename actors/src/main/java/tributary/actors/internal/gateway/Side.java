package tributary.actors.internal.gateway;

import java.net.InetSocketAddress;
import java.util.List;
import tributary.protocol.internal.beacon.Member;

/** The receiver's or a relay's part in gateway selection. */
sealed interface Side permits ReceiverSide, RelaySide {
    void heard(byte[] datagram, InetSocketAddress from, long nowMs);

    List<Peer> peers(long nowMs);

    /** Does what is due each beacon interval, and tells how things stand. */
    MeshPicture tick(Member self, MeshTables links, long nowMs);
}
