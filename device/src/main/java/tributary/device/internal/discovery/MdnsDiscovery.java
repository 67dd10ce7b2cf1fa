package tributary.device.internal.discovery;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import javax.jmdns.JmDNS;
import javax.jmdns.ServiceEvent;
import javax.jmdns.ServiceInfo;
import javax.jmdns.ServiceListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.config.internal.StationSettings;
import tributary.dataplane.internal.support.Failures;
import tributary.device.internal.mesh.IpNetwork;
import tributary.protocol.internal.link.Link;

/** Announces and finds receivers by mDNS, on one interface at a time. */
public final class MdnsDiscovery implements Discovery {
    private static final Logger LOG = LoggerFactory.getLogger(MdnsDiscovery.class);
    private static final String TYPE = "_ados-receiver._tcp.local.";
    private static final int MAX_FOUND = 64;

    private static final Duration LOOK_FOR_NETWORKS_EVERY = Duration.ofSeconds(3);

    /** JmDNS asks only at first, and would miss a receiver that was out of reach then. */
    private static final Duration ASK_AGAIN_EVERY = Duration.ofSeconds(10);

    private interface Task {
        /** Returns when the responder is closed. */
        void run(JmDNS dns, Responder responder) throws IOException, InterruptedException;
    }

    /** {@code everyNetwork} for a node whose mesh is whatever networks it has; else only that of the given address. */
    public static Discovery forNetwork(boolean everyNetwork) {
        return everyNetwork
                ? new EveryNetworkDiscovery(new MdnsDiscovery(), IpNetwork::multicastAddresses, LOOK_FOR_NETWORKS_EVERY)
                : new MdnsDiscovery();
    }

    @Override
    public Session announce(Advert advert) {
        Map<String, String> text = Map.of(
                "txtvers",
                "1",
                "device_id",
                advert.deviceId(),
                "mesh_id",
                advert.meshId(),
                "address",
                advert.address().getHostAddress(),
                "proof",
                advert.proof(),
                "seal",
                advert.seal());
        // A name of its own: two holders of one name would first have to settle who keeps it.
        String name = advert.meshId().replace('.', '-') + "-" + randomSuffix();
        ServiceInfo service = ServiceInfo.create(TYPE, name, Link.PORT, 0, 0, text);
        return Responder.start(advert.address(), (dns, responder) -> {
            dns.registerService(service);
            responder.closed.await();
        });
    }

    @Override
    public Session search(InetAddress own) {
        return Responder.start(own, (dns, responder) -> {
            do {
                dns.removeServiceListener(TYPE, responder);
                dns.addServiceListener(TYPE, responder);
            } while (!responder.closed.await(ASK_AGAIN_EVERY.toMillis(), TimeUnit.MILLISECONDS));
        });
    }

    private static String randomSuffix() {
        return HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt());
    }

    /** One JmDNS, on a thread of its own, because it takes seconds to close. */
    private static final class Responder implements Session, ServiceListener {
        private final CountDownLatch closed = new CountDownLatch(1);
        private final Map<String, Advert> found = new ConcurrentHashMap<>();

        static Responder start(InetAddress own, Task task) {
            Responder responder = new Responder();
            Thread thread = new Thread(() -> responder.run(own, task), "mdns");
            thread.setDaemon(true);
            thread.start();
            return responder;
        }

        private void run(InetAddress own, Task task) {
            // Given an address that no interface has, such as 127.0.0.2, JmDNS would use the default route's.
            if (IpNetwork.interfaceOf(own).isEmpty()) {
                return;
            }
            InetAddress address = own.isLoopbackAddress() ? InetAddress.getLoopbackAddress() : own;
            try (JmDNS dns = JmDNS.create(address, "tributary-" + randomSuffix())) {
                task.run(dns, this);
            } catch (IOException e) {
                LOG.warn("No mDNS at {}: {}", own.getHostAddress(), Failures.describe(e));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }

        @Override
        public void serviceAdded(ServiceEvent event) {
            event.getDNS().requestServiceInfo(event.getType(), event.getName(), 1);
        }

        @Override
        public void serviceResolved(ServiceEvent event) {
            if (found.size() < MAX_FOUND) {
                read(event.getInfo()).ifPresent(advert -> found.put(event.getName(), advert));
            }
        }

        @Override
        public void serviceRemoved(ServiceEvent event) {
            found.remove(event.getName());
        }

        private static Optional<Advert> read(ServiceInfo service) {
            return Optional.of(text(service, "address"))
                    .filter(StationSettings::isAddress)
                    .map(address -> new InetSocketAddress(address, Link.PORT).getAddress())
                    .map(address -> new Advert(
                            text(service, "device_id"),
                            text(service, "mesh_id"),
                            address,
                            text(service, "proof"),
                            text(service, "seal")));
        }

        private static String text(ServiceInfo service, String key) {
            return Objects.requireNonNullElse(service.getPropertyString(key), "");
        }

        @Override
        public List<Advert> found() {
            return List.copyOf(found.values());
        }

        @Override
        public void close() {
            closed.countDown();
        }
    }
}
