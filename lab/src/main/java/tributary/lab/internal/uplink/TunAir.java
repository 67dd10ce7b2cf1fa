package tributary.lab.internal.uplink;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import tributary.lab.internal.flight.MonitorFeed;
import tributary.lab.internal.hosts.Host;
import tributary.protocol.internal.air.InjectedFrame;

/** The air as TUN devices and a thread for each. Frames do not collide, and take no time. */
public final class TunAir implements Air {
    private static final int MHZ = 5745;
    private static final int CHECK_EVERY_MS = 100;

    private record Path(double loss, int signalDbm) {}

    private final Map<String, MonitorFeed> adapters = new ConcurrentHashMap<>();
    private final Map<Set<String>, Path> paths = new ConcurrentHashMap<>();
    private final List<CompletableFuture<Void>> carriers = new ArrayList<>();
    private volatile boolean isOpen = true;

    @Override
    public void plugIn(Host host, String name) throws IOException {
        MonitorFeed adapter = new MonitorFeed(host.inside(), name);
        Random random = new Random(adapters.size());
        adapters.put(name, adapter);
        Runnable carry = () -> {
            while (isOpen) {
                adapter.awaitInjected(CHECK_EVERY_MS).ifPresent(frame -> broadcast(name, frame, random));
            }
        };
        carriers.add(CompletableFuture.runAsync(carry, host.inside().executor()));
    }

    @Override
    public void setPath(String one, String other, double loss, int signalDbm) {
        paths.put(Set.of(one, other), new Path(loss, signalDbm));
    }

    @Override
    public void close() {
        isOpen = false;
        carriers.forEach(CompletableFuture::join);
        adapters.values().forEach(MonitorFeed::close);
    }

    private void broadcast(String sender, byte[] frame, Random random) {
        adapters.forEach((name, adapter) -> {
            Path path = name.equals(sender) ? null : paths.get(Set.of(sender, name));
            if (path != null && random.nextDouble() >= path.loss) {
                adapter.deliverFrame(InjectedFrame.asHeard(frame, frame.length, MHZ, path.signalDbm));
            }
        });
    }
}
