package tributary.dataplane.internal.uplink;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.net.Inet4Address;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import tributary.dataplane.internal.net.TunDevice;
import tributary.dataplane.internal.support.Failures;
import tributary.dataplane.internal.support.Threads;
import tributary.protocol.wfb.Packets;

/** The interface {@code gs-wfb}, and the thread that reads it. Both exist only while the uplink is on. */
public final class TunnelInterface {
    public static final String NAME = "gs-wfb";

    /** The ground's end. */
    public record Address(Inet4Address host, int prefixLength) {
        @Override
        public String toString() {
            return host.getHostAddress() + "/" + prefixLength;
        }
    }

    private static final long KEEPALIVE_NS = MILLISECONDS.toNanos(500);
    private static final long RETRY_NS = SECONDS.toNanos(1);

    /** A packet loop that restarts is back sooner, and connections through the tunnel then never notice. */
    private static final long LINGER_NS = SECONDS.toNanos(3);

    private final Address address;
    private final UplinkSender sender;
    private volatile @Nullable TunDevice device;
    private volatile @Nullable String failure;
    private boolean isRunning;

    public TunnelInterface(Address address, UplinkSender sender) {
        this.address = address;
        this.sender = sender;
    }

    /** Call it when the uplink may have come on. It does not block. */
    public synchronized void follow() {
        if (sender.isOn() && !isRunning) {
            isRunning = true;
            Threads.named("tunnel").newThread(this::run).start();
        }
    }

    public boolean isUp() {
        return device != null;
    }

    /** Why there is no interface, though there should be. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    /** Gives this host a packet that came down. */
    public void deliver(byte[] buffer, int offset, int length) {
        TunDevice open = device;
        if (open != null) {
            open.write(buffer, offset, length);
        }
    }

    private void run() {
        while (isStillWanted()) {
            try (TunDevice opened = TunDevice.open(NAME, TunDevice.Kind.TUN)) {
                opened.setAddress(address.host, address.prefixLength);
                opened.bringUp(Uplink.MAX_IP_BYTES);
                failure = null;
                device = opened;
                carry(opened);
                device = null;
            } catch (IOException e) {
                device = null;
                noteFailure(Failures.describe(e));
                LockSupport.parkNanos(RETRY_NS);
            }
        }
    }

    private void carry(TunDevice from) throws IOException {
        // Larger than the MTU, so that a packet above it is counted as oversize and not sent cut.
        byte[] packet = new byte[Packets.MAX_PAYLOAD_BYTES];
        long wasOnNs = System.nanoTime();
        while (sender.isEnabled() && System.nanoTime() - wasOnNs < LINGER_NS) {
            int length = from.read(packet, KEEPALIVE_NS);
            long nowNs = System.nanoTime();
            wasOnNs = sender.isOn() ? nowNs : wasOnNs;
            if (length > 0) {
                sender.sendIp(packet, 0, length, true, nowNs);
            } else if (sender.isOn()) {
                sender.sendKeepalive(nowNs);
            }
        }
    }

    private synchronized boolean isStillWanted() {
        isRunning = sender.isOn();
        if (!isRunning) {
            failure = null;
        }
        return isRunning;
    }

    private void noteFailure(String reason) {
        if (!reason.equals(failure)) {
            LoggerFactory.getLogger(TunnelInterface.class).warn("There is no tunnel: {}", reason);
        }
        failure = reason;
    }
}
