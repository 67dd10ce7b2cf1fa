package tributary.actors.internal.mesh;

import java.net.InetAddress;
import java.util.List;

/**
 * Where pairing datagrams travel. The pairing socket is bound to the node's {@code bind} address.
 *
 * @param receivers for a relay-to-be, where to send requests (scoped link-local, broadcast and multicast addresses will
 *     do). Empty when the network is the mesh itself, where mDNS finds the receiver.
 * @param release takes the network down again; may block
 */
public record PairingNetwork(List<InetAddress> receivers, Runnable release) implements AutoCloseable {
    /** Pairing on a network that is already there. */
    public static final PairingNetwork EXISTING = new PairingNetwork(List.of(), () -> {});

    @Override
    public void close() {
        release.run();
    }
}
