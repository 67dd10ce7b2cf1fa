package tributary.media.internal.mavlink;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.NodeClock;
import tributary.dataplane.internal.support.Problem;
import tributary.media.internal.peers.Subnet;

/** Who may use the MAVLink listeners: this computer, and the hosts that the user has named. */
public final class AllowedHosts {
    private static final long SHOWN_FOR_MS = 60_000;

    private record Refused(InetAddress host, long atMs) {}

    private final List<Subnet> named;
    private final NodeClock clock;
    private final LongAdder refusals = new LongAdder();
    private volatile @Nullable Refused latest;

    public AllowedHosts(List<Subnet> named, NodeClock clock) {
        this.named = named;
        this.clock = clock;
    }

    boolean admits(InetAddress host) {
        if (host.isLoopbackAddress() || isNamed(host) || isOwn(host)) {
            return true;
        }
        latest = new Refused(host, clock.monotonicMs());
        countRefusal();
        return false;
    }

    boolean isNamed(InetAddress host) {
        return named.stream().anyMatch(subnet -> subnet.contains(host));
    }

    void countRefusal() {
        refusals.increment();
    }

    long refusals() {
        return refusals.sum();
    }

    public Optional<Problem> problem() {
        return Optional.ofNullable(latest)
                .filter(refused -> clock.monotonicMs() - refused.atMs < SHOWN_FOR_MS)
                .map(refused -> new Problem(
                        "A MAVLink program at " + refused.host.getHostAddress() + " was refused.",
                        "If it may command the drone, add its address to telemetry.allow."));
    }

    /** Linux drops IPv4 packets from outside that claim one of its own addresses, but not IPv6 ones. */
    private static boolean isOwn(InetAddress host) {
        try {
            return host instanceof Inet4Address && NetworkInterface.getByInetAddress(host) != null;
        } catch (SocketException e) {
            return false;
        }
    }
}
