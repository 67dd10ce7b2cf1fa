package tributary.actors.internal.gateway;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tributary.dataplane.internal.support.RateLimiter;
import tributary.protocol.internal.beacon.BeaconFormat;
import tributary.protocol.internal.beacon.BeaconMessage;

/**
 * Keeps floods out of the gateway's mailbox, where its timer waits too. Only proven beacons pass, at a bounded rate for
 * each relay. Replays have an allowance of their own, so that they cannot use up the relay's.
 */
final class BeaconFilter implements BiConsumer<byte[], InetSocketAddress> {
    private record Flow(String relayId, boolean inOrder) {}

    /** Numbers start anywhere when a relay restarts, so only those shortly after the last are in order. */
    private static final long LARGEST_STEP = 1024;

    private final Supplier<Map<String, String>> linkKeys;
    private final Consumer<GatewayActor.Command> actor;
    private final Map<String, Long> lastSequences = new HashMap<>();
    private final RateLimiter.PerKey<Flow> limits =
            new RateLimiter.PerKey<>(10, GatewaySelection.BEACON_INTERVAL.dividedBy(2));

    BeaconFilter(Supplier<Map<String, String>> linkKeys, Consumer<GatewayActor.Command> actor) {
        this.linkKeys = linkKeys;
        this.actor = actor;
    }

    @Override
    public void accept(byte[] datagram, InetSocketAddress from) {
        BeaconFormat.open(datagram, linkKeys.get())
                .filter(this::admits)
                .ifPresent(message -> actor.accept(new GatewayActor.BeaconHeard(message, from)));
    }

    private boolean admits(BeaconMessage message) {
        long step = message.sequence() - lastSequences.getOrDefault(message.relayId(), message.sequence() - 1);
        boolean inOrder = step > 0 && step <= LARGEST_STEP;
        boolean admitted = limits.of(new Flow(message.relayId(), inOrder)).tryAcquire(System.nanoTime());
        if (inOrder || (admitted && Math.abs(step) > LARGEST_STEP)) {
            lastSequences.put(message.relayId(), message.sequence());
        }
        return admitted;
    }
}
