package tributary.actors.internal.role;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tributary.actors.internal.mesh.NodeEnvironment;
import tributary.actors.internal.role.Assignment.Origin;
import tributary.device.internal.discovery.Discovery;
import tributary.device.internal.discovery.Discovery.Advert;

/**
 * Announces a receiver, after listening for another of the same mesh, such as one that runs from a copy of its SD card.
 * It then listens a little longer: of two that start together, the one with the lower address stays.
 */
final class ReceiverAdvertiser implements AutoCloseable {
    private static final long LISTEN_FIRST_MS = 3000;
    private static final long LISTEN_IN_ALL_MS = 20_000;

    private final NodeEnvironment node;
    private final Assignment.Receiver receiver;
    private final long silentForMs;
    private Discovery.@Nullable Session search;
    private Discovery.@Nullable Session announcement;
    private @Nullable Advert advert;
    private @Nullable Long startedMs;

    /** {@code listened} when no other receiver was heard just now. */
    ReceiverAdvertiser(NodeEnvironment node, Assignment.Receiver receiver, boolean listened) {
        this.node = node;
        this.receiver = receiver;
        this.silentForMs = listened || receiver.origin() == Origin.FOUNDED ? 0 : LISTEN_FIRST_MS;
    }

    /** Why this node must not be the receiver, if one of the adverts is a twin's. */
    static Optional<String> objection(Discovery.Session search, InetAddress own, Predicate<Advert> isTwin) {
        return search.found().stream()
                .filter(other -> !other.address().equals(own) && isTwin.test(other))
                .map(twin -> "this mesh already has a receiver, at "
                        + twin.address().getHostAddress() + ", and a mesh has only one")
                .findFirst();
    }

    /** Call it regularly. Gives the reason when this node has to step down. */
    Optional<String> advertise(MeshSecret mesh, InetAddress own) {
        if (startedMs == null) {
            startedMs = node.nowMs();
            search = receiver.origin() == Origin.FOUNDED
                    ? null
                    : node.discovery().search(own);
        }
        long elapsedMs = node.nowMs() - startedMs;
        if (search != null) {
            Optional<String> objection =
                    objection(search, own, other -> isTwin(other) && (advert == null || isLower(other.address(), own)));
            if (objection.isPresent()) {
                return objection;
            } else if (elapsedMs >= LISTEN_IN_ALL_MS) {
                search.close();
                search = null;
            }
        }
        Advert wanted = new Advert(node.deviceId(), mesh.id(), own, mesh.proof(own), seal(own));
        if (elapsedMs >= silentForMs && !wanted.equals(advert)) {
            Optional.ofNullable(announcement).ifPresent(Discovery.Session::close);
            advert = wanted;
            announcement = node.discovery().announce(advert);
        }
        return Optional.empty();
    }

    /** A revoked relay knows the mesh's key. So that it cannot unseat a receiver, a twin must also hold its authority. */
    private boolean isTwin(Advert other) {
        return receiver.origin() == Origin.ADOPTED
                ? receiver.mesh().vouchesFor(other)
                : other.seal().equals(seal(other.address()));
    }

    private String seal(InetAddress address) {
        return receiver.authority().seal(address.getHostAddress());
    }

    private static boolean isLower(InetAddress one, InetAddress other) {
        return Arrays.compareUnsigned(one.getAddress(), other.getAddress()) < 0;
    }

    @Override
    public void close() {
        Stream.concat(Stream.ofNullable(search), Stream.ofNullable(announcement))
                .forEach(Discovery.Session::close);
    }
}
