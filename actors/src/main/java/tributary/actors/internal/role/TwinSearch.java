package tributary.actors.internal.role;

import java.net.InetAddress;
import java.time.Duration;
import java.util.Optional;
import tributary.actors.internal.mesh.Discovery;
import tributary.actors.internal.mesh.Surroundings;

/** Looks for another receiver of this node's mesh, such as one that runs from a copy of its SD card. */
final class TwinSearch implements AutoCloseable {
    static final Duration DURATION = Duration.ofSeconds(2);

    private final MeshSecret mesh;
    private final InetAddress own;
    private final Discovery.Session search;

    TwinSearch(Surroundings node, MeshSecret mesh, InetAddress own) {
        this.mesh = mesh;
        this.own = own;
        this.search = node.discovery().search(own);
    }

    /** Why this node must not be the receiver, as far as is known by now. */
    Optional<String> objection() {
        return search.found().stream()
                .filter(advert -> !advert.address().equals(own) && mesh.vouchesFor(advert))
                .map(twin -> "mesh " + mesh.id() + " already has a receiver, at "
                        + twin.address().getHostAddress() + ", and a mesh has only one")
                .findFirst();
    }

    @Override
    public void close() {
        search.close();
    }
}
