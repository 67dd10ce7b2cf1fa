package tributary.device.internal.mesh;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;

/**
 * Where pairing datagrams travel. The pairing socket is bound to the node's {@code bind} address.
 *
 * @param receivers for a relay-to-be, where to send requests (scoped link-local, broadcast and multicast addresses will
 *     do). Empty when the network is the mesh itself, where mDNS finds the receiver.
 * @param release takes the network down again; may block
 * @param notice for the receiver's operator, when pairing works only in part
 */
public record PairingNetwork(List<InetAddress> receivers, Runnable release, Optional<String> notice)
        implements AutoCloseable {
    /** Pairing on a network that is already there. */
    public static final PairingNetwork EXISTING = new PairingNetwork(List.of(), () -> {}, Optional.empty());

    @Override
    public void close() {
        release.run();
    }
}
