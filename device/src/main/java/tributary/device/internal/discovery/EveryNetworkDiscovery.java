package tributary.device.internal.discovery;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import tributary.dataplane.internal.support.Threads;

/** Announces and looks on each of a device's networks, also on those that come later. */
final class EveryNetworkDiscovery implements Discovery {
    private static final int MAX_NETWORKS = 8;

    private final Discovery onOne;
    private final Supplier<List<InetAddress>> ownAddresses;
    private final Duration lookEvery;

    /** {@code ownAddresses} gives one for each network. */
    EveryNetworkDiscovery(Discovery onOne, Supplier<List<InetAddress>> ownAddresses, Duration lookEvery) {
        this.onOne = onOne;
        this.ownAddresses = ownAddresses;
        this.lookEvery = lookEvery;
    }

    @Override
    public Session announce(Advert advert) {
        return onOne.announce(advert);
    }

    @Override
    public Session announce(InetAddress own, Function<InetAddress, Advert> advertAt) {
        return new Sessions(own, address -> onOne.announce(advertAt.apply(address))).start();
    }

    @Override
    public Session search(InetAddress own) {
        return new Sessions(own, onOne::search).start();
    }

    /** Not a {@code PeriodicTask}, whose closing blocks. */
    private final class Sessions implements Session {
        private final InetAddress fallback;
        private final Function<InetAddress, Session> open;
        private final Map<InetAddress, Session> byAddress = new ConcurrentHashMap<>();
        private final CountDownLatch closed = new CountDownLatch(1);

        Sessions(InetAddress fallback, Function<InetAddress, Session> open) {
            this.fallback = fallback;
            this.open = open;
        }

        Sessions start() {
            Threads.named("mdns-networks").newThread(this::follow).start();
            return this;
        }

        @Override
        public List<Advert> found() {
            return byAddress.values().stream()
                    .flatMap(session -> session.found().stream())
                    .filter(advert -> !byAddress.containsKey(advert.address()))
                    .distinct()
                    .toList();
        }

        @Override
        public void close() {
            closed.countDown();
        }

        private void follow() {
            try {
                do {
                    List<InetAddress> present = ownAddresses.get();
                    keepOnly(
                            present.isEmpty()
                                    ? List.of(fallback)
                                    : present.stream().limit(MAX_NETWORKS).toList());
                } while (!closed.await(lookEvery.toMillis(), TimeUnit.MILLISECONDS));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } finally {
                keepOnly(List.of());
            }
        }

        private void keepOnly(List<InetAddress> addresses) {
            byAddress.forEach((address, session) -> {
                if (!addresses.contains(address)) {
                    byAddress.remove(address);
                    session.close();
                }
            });
            addresses.forEach(address -> byAddress.computeIfAbsent(address, open));
        }
    }
}
