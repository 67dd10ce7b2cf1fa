package tributary.device.internal.mesh;

import java.io.IOException;
import java.net.InetAddress;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The network between the nodes. Any thread may call it. Methods that throw {@link IOException} may block, and say in
 * plain words what is wrong; so may {@link #down} block. The others are called every second and must answer at once.
 */
public interface MeshNetwork {
    /** Whether this device has what a mesh needs. */
    boolean capable();

    /** Brings the mesh up, or moves it to another profile. Does nothing when it is already up with this one. */
    void up(MeshProfile profile) throws IOException;

    /** Undoes {@link #up}, also one that failed. */
    void down();

    /** The mesh as it is now. While a role needs the mesh and it is not up, {@link #up} is called every few seconds. */
    State state();

    /** This node's address as {@code peer} reaches it, or as any node would; empty while it has none. */
    Optional<InetAddress> address(Optional<InetAddress> peer);

    /** Where the receiver always is, on a mesh that hands out its own addresses. */
    Optional<InetAddress> receiverAddress();

    /** On a receiver whose mesh is up: lets unpaired nodes reach it, until the answer is closed. */
    PairingNetwork openPairing() throws IOException;

    /** On a relay-to-be that was given no address: reaches a receiver's pairing network. Retried while it fails. */
    PairingNetwork reachPairing() throws IOException;

    /**
     * The mesh's interfaces.
     *
     * @param carrier {@code 802.11s}, {@code ibss} or {@code ip}
     */
    record State(
            boolean up,
            @Nullable String meshIface,
            @Nullable String batIface,
            String carrier) {}
}
