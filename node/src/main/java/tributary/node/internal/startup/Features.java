package tributary.node.internal.startup;

import java.util.List;
import tributary.node.internal.access.AccessFeature;
import tributary.node.internal.console.ConsoleFeature;
import tributary.node.internal.core.Feature;
import tributary.node.internal.doctor.DoctorFeature;
import tributary.node.internal.drones.DronesFeature;
import tributary.node.internal.flight.FlightFeature;
import tributary.node.internal.host.HostFeature;
import tributary.node.internal.host.RadioFeature;
import tributary.node.internal.mesh.GatewayFeature;
import tributary.node.internal.panel.PanelFeature;
import tributary.node.internal.setup.SetupFeature;
import tributary.node.internal.station.DatabaseFeature;
import tributary.node.internal.station.FirstVideoFeature;
import tributary.node.internal.station.StationFeature;
import tributary.node.internal.support.SupportFeature;
import tributary.node.internal.telemetry.LinkQualityFeature;
import tributary.node.internal.telemetry.TelemetryFeature;
import tributary.node.internal.uplink.UplinkControlFeature;
import tributary.node.internal.uplink.UplinkFeature;
import tributary.node.internal.video.OutputsFeature;
import tributary.node.internal.video.VideoFeature;

/** What a node is made of, in the order of starting. */
final class Features {
    private Features() {}

    /** These must not touch the actor system or the API, which take most of a start. */
    static List<Feature> first() {
        return List.of(
                new HostFeature(),
                new RadioFeature(),
                new OutputsFeature(),
                new UplinkFeature(),
                new FirstVideoFeature());
    }

    static List<Feature> standard() {
        return List.of(
                new SupportFeature(),
                new ObservationFeature(),
                new DatabaseFeature(),
                new AccessFeature(),
                new VideoFeature(),
                new TelemetryFeature(),
                new GatewayFeature(),
                new StationFeature(),
                new UplinkControlFeature(),
                new DronesFeature(),
                new FlightFeature(),
                new SetupFeature(),
                new DoctorFeature(),
                new LinkQualityFeature(),
                new PanelFeature(),
                new ConsoleFeature());
    }
}
