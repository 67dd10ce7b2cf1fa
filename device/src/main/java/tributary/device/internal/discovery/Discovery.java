package tributary.device.internal.discovery;

import java.net.InetAddress;
import java.util.List;
import java.util.function.Function;

/** How receivers are found on a network. No method blocks. */
public interface Discovery {
    /** For when mDNS is switched off. */
    Discovery NONE = new Discovery() {
        @Override
        public Session announce(Advert advert) {
            return search(advert.address());
        }

        @Override
        public Session search(InetAddress own) {
            return new Session() {
                @Override
                public List<Advert> found() {
                    return List.of();
                }

                @Override
                public void close() {}
            };
        }
    };

    /** Announces on the interface of the advert's address, and on no other. */
    Session announce(Advert advert);

    /** Announces on each of the mesh's networks, of which {@code own} is on one, with this node's address there. */
    default Session announce(InetAddress own, Function<InetAddress, Advert> advertAt) {
        return announce(advertAt.apply(own));
    }

    /** Looks on each of the mesh's networks, of which {@code own} is on one, and asks again until it is closed. */
    Session search(InetAddress own);

    interface Session extends AutoCloseable {
        /** The receivers that a search has found so far. Anyone can claim anything here. */
        List<Advert> found();

        @Override
        void close();
    }

    /** A receiver's announcement. The proof is of its address under the mesh's key, and the seal under its authority's. */
    record Advert(String deviceId, String meshId, InetAddress address, String proof, String seal) {}
}
