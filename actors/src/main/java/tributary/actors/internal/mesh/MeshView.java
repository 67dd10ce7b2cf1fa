package tributary.actors.internal.mesh;

import java.util.Optional;
import java.util.OptionalInt;

/** What the mesh's own tables know. It answers at once, on any thread. */
public interface MeshView {
    /** Empty to count the cluster's reachable members instead. */
    OptionalInt peerCount();

    Optional<String> selectedGatewayMac();

    Optional<String> macOf(String deviceId);
}
