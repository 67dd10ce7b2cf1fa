package tributary.node.internal.uplink;

import tributary.dataplane.internal.uplink.SwitchedUplink;
import tributary.dataplane.internal.uplink.Uplink;
import tributary.dataplane.internal.uplink.UplinkCounts;
import tributary.dataplane.internal.uplink.UplinkStation;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.NodeContext;
import tributary.node.internal.video.Outputs;

/**
 * Provides the {@link Uplink} and its {@link UplinkCounts}, and listens to the tunnel's stream, which must be done
 * before the station starts. The uplink stays off until {@link UplinkControlFeature}.
 */
public final class UplinkFeature implements Feature {
    @Override
    public void start(NodeContext node) {
        UplinkConfig config = UplinkConfig.read(node.settings());
        UplinkStation station =
                new UplinkStation(node.deviceId(), node.settings().bool(UplinkConfig.TRANSMIT), node.events());
        SwitchedUplink uplink = new SwitchedUplink(station, config.sending(), config.tunnelAddress());
        node.onClose(uplink);
        node.require(Outputs.class).tap(config.tunnelDownPort(), uplink.tunnelDownlink());
        node.provide(Uplink.class, uplink);
        node.provide(SwitchedUplink.class, uplink);
        node.provide(UplinkCounts.class, station.counts());
    }
}
