package tributary.device.internal.mesh;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.DatagramPort;
import tributary.dataplane.internal.support.PeriodicTask;
import tributary.protocol.internal.twin.ReceiverClaim;

/** Sends a receiver's claim each second to wherever a twin may be, and listens for the others'. */
public final class TwinProbe implements TwinWatch {
    private static final Duration CLAIM_EVERY = Duration.ofSeconds(1);
    private static final int MAX_TARGETS = 16;

    /** What differs between the kinds of mesh. */
    public interface Medium {
        /** Empty while the mesh is down. */
        Optional<String> ownMac();

        /** Asked before each claim, on a thread that may block. */
        List<InetAddress> targets() throws IOException;
    }

    private final InetSocketAddress local;
    private final String secret;
    private final Medium medium;
    private final TwinTracker tracker = new TwinTracker(new SecureRandom().nextLong(), nowMs());
    private final PeriodicTask claims = new PeriodicTask("twin watch", CLAIM_EVERY, this::claim);
    private @Nullable DatagramPort port;

    private TwinProbe(InetSocketAddress local, String secret, Medium medium) {
        this.local = local;
        this.secret = secret;
        this.medium = medium;
    }

    public static TwinWatch start(InetAddress bind, String secret, Medium medium) {
        var probe = new TwinProbe(new InetSocketAddress(bind, ReceiverClaim.PORT), secret, medium);
        probe.claims.start();
        return probe;
    }

    @Override
    public List<Twin> twins() {
        return medium.ownMac().isPresent() ? tracker.twins() : List.of();
    }

    @Override
    public void close() {
        claims.close();
        if (port != null) {
            port.close();
        }
    }

    private void claim() throws IOException {
        String mac = medium.ownMac().orElse(null);
        if (mac == null) {
            return;
        }
        DatagramPort open = port == null ? new DatagramPort("twin watch", local).listen(this::onDatagram) : port;
        port = open;
        byte[] claim = tracker.nextClaim(mac, nowMs()).seal(secret);
        Stream.concat(medium.targets().stream().limit(MAX_TARGETS), tracker.claimants().stream())
                .distinct()
                .forEach(target -> open.send(claim, new InetSocketAddress(target, ReceiverClaim.PORT)));
    }

    private void onDatagram(byte[] datagram, InetSocketAddress sender) {
        ReceiverClaim.open(datagram, secret)
                .flatMap(claim ->
                        medium.ownMac().filter(mac -> tracker.onClaim(claim, sender.getAddress(), mac, nowMs())))
                .ifPresent(mac -> claims.wake());
    }

    private static long nowMs() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    }
}
