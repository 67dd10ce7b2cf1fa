package tributary.node.internal.host;

import java.io.IOException;
import java.util.Optional;
import org.slf4j.LoggerFactory;
import tributary.actors.internal.link.LinkSettings;
import tributary.dataplane.internal.support.Failures;
import tributary.device.internal.system.Tools;
import tributary.device.internal.wifi.Adapters;
import tributary.device.internal.wifi.DroneRadios;
import tributary.device.internal.wifi.HostSettings;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.NodeContext;

/** Finds and tunes the drone radios, and provides the {@link LinkSettings} that name them. */
public final class RadioFeature implements Feature {
    @Override
    public void start(NodeContext node) {
        watchStoredSettings(node);
        var link = new LinkSettings(node.settings());
        var radios = new DroneRadios(
                node.require(HostSettings.class),
                Adapters.present(),
                Tools.installed(),
                link.settings(),
                link::setRadios);
        node.onClose(radios);
        link.onChange(settings -> radios.tune(settings.droneChannel(), settings.channelWidth()));
        link.watchRadios(radios::problem);
        node.problems().watch("radio", radios::problem);
        node.provide(LinkSettings.class, link);
        node.provide(DroneRadios.class, radios);
    }

    private static void watchStoredSettings(NodeContext node) {
        var log = LoggerFactory.getLogger(RadioFeature.class);
        node.settings().damage().ifPresent(problem -> {
            log.error("{}", problem.text());
            node.problems().watch("settings", () -> Optional.of(problem));
            try {
                node.settings().setDamagedFileAside();
            } catch (IOException e) {
                log.warn("Cannot set the damaged settings aside: {}", Failures.describe(e));
            }
        });
    }
}
