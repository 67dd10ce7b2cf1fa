package tributary.dataplane.internal.radio;

import java.net.InetAddress;
import java.util.List;
import tributary.protocol.wfb.ChannelId;

/**
 * What a node listens to, and with which radios.
 *
 * @param bind the only address listened on and sent from; may be the wildcard
 * @param radioPorts the link's streams; the first is the one that stock forwarders' datagrams belong to
 */
public record RadioPlan(InetAddress bind, int linkId, List<Integer> radioPorts, List<RadioSpec> radios) {
    /** The streams' addresses on the air, in the order of their radio ports. */
    public List<Integer> channelIds() {
        return radioPorts.stream().map(port -> ChannelId.of(linkId, port)).toList();
    }
}
