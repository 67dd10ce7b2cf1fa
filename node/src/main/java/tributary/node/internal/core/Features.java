package tributary.node.internal.core;

import java.util.ArrayList;
import java.util.List;

/** What a node is made of, in the order of starting. */
final class Features {
    private Features() {}

    static List<Feature> standard() {
        List<Feature> features = new ArrayList<>();
        for (String name : List.of(
                "core.ObservationFeature",
                "station.DatabaseFeature",
                "access.AccessFeature",
                "host.HostFeature",
                "video.VideoFeature",
                "telemetry.TelemetryFeature",
                "station.StationFeature",
                "host.MeshFeature",
                "panel.PanelFeature",
                "console.ConsoleFeature")) {
            try {
                features.add(Class.forName("tributary.node.internal." + name)
                        .asSubclass(Feature.class)
                        .getDeclaredConstructor()
                        .newInstance());
            } catch (ClassNotFoundException e) {
                // Not part of this build.
            } catch (ReflectiveOperationException e) {
                throw new LinkageError(name, e);
            }
        }
        return features;
    }
}
