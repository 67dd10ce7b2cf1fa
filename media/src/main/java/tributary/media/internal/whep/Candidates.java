package tributary.media.internal.whep;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import tributary.dataplane.internal.support.Refusal;
import tributary.protocol.internal.sdp.Offer;

/**
 * Where a viewer's UDP socket listens, and the addresses by which the viewer is told to reach it.
 *
 * @param ownHostOnly whether the socket hears only this machine, though others can reach its address
 */
public record Candidates(InetAddress bind, List<InetAddress> addresses, boolean ownHostOnly) {
    private static final int MAX_ADDRESSES = 12;

    /** {@code called} is the host by which the viewer called the node; that address comes first. */
    public static Candidates of(InetAddress bind, InetAddress viewer, String called, Offer offer) throws IOException {
        if (bind.isLoopbackAddress() && offer.isFromFirefox()) {
            // Firefox tries no loopback candidate, so a node that is kept to loopback, as in the demo, names another.
            Optional<InetAddress> other = ofThisMachine(false, called).stream().findFirst();
            if (other.isPresent()) {
                return new Candidates(other.get(), List.of(other.get()), true);
            }
        }
        List<InetAddress> addresses =
                bind.isAnyLocalAddress() ? ofThisMachine(viewer.isLoopbackAddress(), called) : List.of(bind);
        if (addresses.isEmpty()) {
            throw new Refusal(Refusal.Code.BIND_FAILED, "the node has no address that a browser can reach");
        }
        return new Candidates(bind, addresses, false);
    }

    boolean admits(InetAddress sender) {
        try {
            return !ownHostOnly || NetworkInterface.getByInetAddress(sender) != null;
        } catch (SocketException e) {
            return false;
        }
    }

    private static List<InetAddress> ofThisMachine(boolean withLoopback, String called) throws IOException {
        List<InetAddress> addresses = new ArrayList<>();
        for (NetworkInterface each : Collections.list(NetworkInterface.getNetworkInterfaces())) {
            if (each.isUp() && (withLoopback || !each.isLoopback())) {
                addresses.addAll(Collections.list(each.getInetAddresses()));
            }
        }
        return addresses.stream()
                .filter(address -> address instanceof Inet4Address || !address.isLinkLocalAddress())
                .sorted(Comparator.comparing((InetAddress address) ->
                                !address.getHostAddress().equals(called))
                        .thenComparing(address -> !(address instanceof Inet4Address)))
                .limit(MAX_ADDRESSES)
                .toList();
    }
}
