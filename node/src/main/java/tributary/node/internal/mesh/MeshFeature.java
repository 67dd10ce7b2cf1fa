package tributary.node.internal.mesh;

import tributary.actors.internal.role.Station;
import tributary.device.internal.wifi.HostSettings;
import tributary.device.internal.wifi.MonitorRadios;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.NodeContext;

/** Keeps the drone radios on the station's channel. */
public final class MeshFeature implements Feature {
    @Override
    public void start(NodeContext node) {
        HostSettings settings = HostSettings.read(node.settings());
        var radios = MonitorRadios.keep(settings.droneAdapters(), settings.channelWidth(), settings.country());
        node.onClose(radios);
        node.require(Station.class).onDroneChannel(radios::tune);
    }
}
