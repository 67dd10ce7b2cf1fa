package tributary.node.internal.setup;

import static tributary.node.internal.api.Endpoint.API;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tributary.config.internal.Settings;
import tributary.dataplane.internal.support.Failures;
import tributary.dataplane.internal.support.Problem;
import tributary.dataplane.internal.support.Refusal;
import tributary.device.internal.hotspot.Hotspot;
import tributary.device.internal.hotspot.HotspotSettings;
import tributary.device.internal.system.Tools;
import tributary.device.internal.wifi.Adapters;
import tributary.device.internal.wifi.HostSettings;
import tributary.node.internal.api.Access;
import tributary.node.internal.api.Endpoint;
import tributary.node.internal.core.NodeContext;

/** Turns the hotspot on and off, for now and for later starts. */
public final class HotspotSwitch {
    record HotspotChoice(boolean enabled) {}

    private final Settings settings;
    private final Hotspot hotspot;

    HotspotSwitch(NodeContext node, HostSettings host) {
        settings = node.settings();
        HotspotSettings own = HotspotSettings.read(settings, node.deviceId());
        hotspot = new Hotspot(
                own,
                new Hotspot.Host(
                        host,
                        Adapters.present(),
                        Tools.installed(),
                        node.home(),
                        settings.port("api.port"),
                        node.clock()));
        node.onClose(hotspot);
        node.problems().watch("hotspot", hotspot::problem);
        if (!node.bind().isAnyLocalAddress()) {
            var deaf =
                    new Problem("phones on the hotspot cannot reach the console, because bind is set", "Remove bind.");
            node.problems()
                    .watch("hotspot", () -> Optional.of(deaf).filter(problem -> status().state() == Hotspot.State.UP));
        }
        if (settings.bool(HotspotSettings.SWITCH)) {
            hotspot.open();
        }
    }

    public Hotspot.Status status() {
        return hotspot.status();
    }

    /** Waits for the disk, and when turning off for the adapter. */
    public synchronized Hotspot.Status turn(boolean on) {
        try {
            settings.change(Map.of(HotspotSettings.SWITCH, on));
        } catch (IOException e) {
            throw new Refusal(Refusal.Code.STORAGE_FAILED, "cannot store the change: " + Failures.describe(e));
        }
        if (on) {
            hotspot.open();
        } else {
            hotspot.close();
        }
        return status();
    }

    List<Endpoint> endpoints() {
        return List.of(
                Endpoint.get(
                                API + "/hotspot",
                                Access.VIEWER,
                                "The hotspot; its password only for an admin",
                                call -> call.caller().role().includes(Access.ADMIN)
                                        ? status()
                                        : status().withoutPassword())
                        .returns(Hotspot.Status.class),
                Endpoint.put(
                                API + "/hotspot",
                                Access.ADMIN,
                                "Turn the hotspot on or off",
                                call -> turn(call.body(HotspotChoice.class).enabled()))
                        .accepts(HotspotChoice.class)
                        .returns(Hotspot.Status.class));
    }
}
