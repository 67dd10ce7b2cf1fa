package tributary.node.internal.setup;

import tributary.actors.internal.link.LinkSettings;
import tributary.actors.internal.station.Station;
import tributary.config.internal.Role;
import tributary.device.internal.scan.DroneFinder;
import tributary.device.internal.system.Tools;
import tributary.device.internal.wifi.AdapterAssignments;
import tributary.device.internal.wifi.Adapters;
import tributary.device.internal.wifi.DroneRadios;
import tributary.device.internal.wifi.HostSettings;
import tributary.device.internal.wifi.Tuner;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.NodeContext;

/** Serves the routes of the first-run guide, and provides the {@link HotspotSwitch} and the {@link FactoryReset}. */
public final class SetupFeature implements Feature {
    @Override
    public void start(NodeContext node) {
        Station station = node.require(Station.class);
        DroneRadios radios = node.require(DroneRadios.class);
        HostSettings host = node.require(HostSettings.class);
        var tuner = new Tuner(Adapters.present(), Tools.installed());
        node.serve(new AdapterRoutes(new AdapterAssignments(
                        node.settings(),
                        host,
                        radios,
                        tuner.adapters(),
                        tuner.tools(),
                        () -> station.role().role() != Role.DIRECT))
                .endpoints());

        var finder = new DroneFinder(radios, tuner);
        node.onClose(finder);
        node.serve(new FindRoutes(finder, station, node.require(LinkSettings.class)).endpoints());

        var hotspot = new HotspotSwitch(node, host);
        node.provide(HotspotSwitch.class, hotspot);
        node.serve(hotspot.endpoints());

        var reset = new FactoryReset(node);
        node.provide(FactoryReset.class, reset);
        node.serve(reset.endpoint());
    }
}
