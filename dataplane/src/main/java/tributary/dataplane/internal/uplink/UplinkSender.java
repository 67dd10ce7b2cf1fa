package tributary.dataplane.internal.uplink;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.net.Wakeup;
import tributary.dataplane.internal.uplink.UplinkCounts.Drop;
import tributary.protocol.internal.air.TunnelPayload;
import tributary.protocol.wfb.DroneKey;
import tributary.protocol.wfb.GroundKey;

/**
 * A node's one voice to the drone: the queues that any thread fills, and the streams' keys and counters. It outlives
 * packet loops and the switch. A second key while packets of the first are under way would let the drone take those twice.
 */
public final class UplinkSender implements AutoCloseable {
    private final UplinkSettings settings;
    private final RandomGenerator random;
    private final Runnable onChange;
    private final StreamSender mavlink;
    private final StreamSender tunnel;
    private final Wakeup wakeup = new Wakeup();
    private volatile boolean isEnabled;

    /** Null while no packet loop serves it. */
    private volatile @Nullable StallWatch stalls;

    private @Nullable GroundKey key;

    /** Outside simulations, {@code random} must be a secure one. {@code onChange} hears of changes to {@link #isOn}. */
    public UplinkSender(UplinkSettings settings, UplinkCounts counts, RandomGenerator random, Runnable onChange)
            throws IOException {
        this.settings = settings;
        this.random = random;
        this.onChange = onChange;
        mavlink = new StreamSender(StreamSender.Kind.MAVLINK, settings, counts);
        tunnel = new StreamSender(StreamSender.Kind.TUNNEL, settings, counts);
    }

    /** Takes effect at once, where a command waits for the loop's next turn. */
    public void setEnabled(boolean enabled) {
        isEnabled = enabled;
        wakeup.signal();
        onChange.run();
    }

    /** Whether it is enabled, and a packet loop sends what it is given. */
    public boolean isOn() {
        return isEnabled && stalls != null;
    }

    public boolean sendMavlink(byte[] buffer, int offset, int length, long nowNs) {
        return offer(mavlink, Arrays.copyOfRange(buffer, offset, offset + length), false, nowNs);
    }

    /** Bulk, which is what {@code gs-wfb} carries, waits for the node's own packets. */
    public boolean sendIp(byte[] buffer, int offset, int length, boolean isBulk, long nowNs) {
        return offer(tunnel, TunnelPayload.of(buffer, offset, length), isBulk, nowNs);
    }

    /** Sends the tunnel's empty payload, from which a drone learns that the ground is there. */
    public void sendKeepalive(long nowNs) {
        offer(tunnel, new byte[0], true, nowNs);
    }

    /** Close it only when no packet loop uses it any more. */
    @Override
    public void close() {
        isEnabled = false;
        wakeup.close();
    }

    Wakeup wakeup() {
        return wakeup;
    }

    boolean isEnabled() {
        return isEnabled;
    }

    /** For the packet loop, at least every {@link StallWatch#BEAT_NS}. */
    void serve(long nowNs) {
        StallWatch watch = stalls;
        if (watch == null) {
            stalls = new StallWatch(nowNs);
            onChange.run();
        } else {
            watch.beat(nowNs);
        }
    }

    void stopServing() {
        if (stalls != null) {
            stalls = null;
            onChange.run();
        }
    }

    List<StreamSender> streams() {
        return List.of(mavlink, tunnel);
    }

    boolean sendsOn(int channelId) {
        return channelId == settings.mavlink().channelId()
                || channelId == settings.tunnel().channelId();
    }

    void setKey(@Nullable GroundKey latest) {
        if (!Objects.equals(key, latest)) {
            key = latest;
            // Either key file holds its own secret and the other's public key, so gs.key seals as drone.key does.
            DroneKey sealing = latest == null ? null : DroneKey.of(latest.bytes());
            mavlink.setKey(sealing, random);
            tunnel.setKey(sealing, random);
        }
    }

    private boolean offer(StreamSender stream, byte[] payload, boolean isBulk, long nowNs) {
        StallWatch watch = stalls;
        if (!isEnabled || watch == null) {
            return stream.drop(Drop.OFF);
        }
        boolean isQueued = stream.offer(payload, isBulk, watch.earliestArrivalNs(nowNs));
        if (isQueued) {
            wakeup.signal();
        }
        return isQueued;
    }
}
