package tributary.node.internal.telemetry;

import java.time.Duration;
import java.util.function.Supplier;
import tributary.actors.internal.station.Station;
import tributary.dataplane.internal.support.Subscription;
import tributary.dataplane.internal.uplink.Uplink;
import tributary.media.internal.linkquality.LinkMonitor;
import tributary.media.internal.mavlink.MavlinkRouter;
import tributary.media.internal.mavlink.RadioStatus;
import tributary.node.internal.core.Feature;
import tributary.node.internal.core.NodeContext;

/** Tells the drone and other programs how good the combined link is: RADIO_STATUS, the adaptive link and statistics. */
public final class LinkQualityFeature implements Feature {
    private static final Duration RADIO_STATUS_EVERY = Duration.ofSeconds(1);

    private enum When {
        WITH_UPLINK,
        ALWAYS,
        NEVER
    }

    @Override
    public void start(NodeContext node) {
        Station station = node.require(Station.class);
        var link = new LinkMonitor(station::configure, node.clock());
        node.onClose(link);
        sendRadioStatus(node, link);
        AdaptiveLinkService.start(node, link);
        StatisticsService.start(node, link);
    }

    private static void sendRadioStatus(NodeContext node, LinkMonitor link) {
        MavlinkRouter router = node.require(MavlinkRouter.class);
        Supplier<Subscription> sending = () -> {
            var status = new RadioStatus();
            return link.subscribe(RADIO_STATUS_EVERY, streams -> router.insert(status.frame(streams)));
        };
        When when = node.settings().choice("telemetry.radio-status", When.class);
        if (when == When.ALWAYS) {
            node.onClose(sending.get());
        } else if (when == When.WITH_UPLINK) {
            Uplink uplink = node.require(Uplink.class);
            var toggle = new Toggle(uplink::isOn, sending);
            node.onClose(toggle);
            uplink.onChange(toggle::update);
            toggle.update();
        }
    }
}
