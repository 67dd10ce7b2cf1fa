package tributary.device.internal.hotspot;

import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tributary.device.internal.system.Ipv4;
import tributary.device.internal.system.KernelRoutes;
import tributary.device.internal.wifi.Adapter;
import tributary.device.internal.wifi.AdapterPicker;
import tributary.device.internal.wifi.Adapters;
import tributary.device.internal.wifi.Phy;

/** Finds the adapter for the hotspot, and never one that is in use. For one thread. */
final class HotspotAdapter {
    /** A WiFi network that drops out for less than this gets its adapter back. */
    private static final long GRACE_MS = 30_000;

    /** The adapter serves the user, which is no fault. */
    static final class InUse extends IOException {
        private static final long serialVersionUID = 1;

        InUse(String name) {
            super(name + " is in use on another network; the hotspot opens when that is out of reach");
        }
    }

    private final HotspotSettings settings;
    private final Hotspot.Host host;
    private final AdapterPicker picker;
    private OptionalLong lastInUseMs = OptionalLong.empty();

    HotspotAdapter(HotspotSettings settings, Hotspot.Host host) {
        this.settings = settings;
        this.host = host;
        this.picker = new AdapterPicker(host.settings(), host.adapters(), host.tools());
    }

    Adapter choose(long nowMs) throws IOException {
        Adapter adapter = candidate();
        List<KernelRoutes.Entry> routes = host.adapters().routes().entries();
        int own = Ipv4.bits(settings.address()) & ~0xff;
        // A node that was killed leaves its own route behind.
        Predicate<KernelRoutes.Entry> isOwn = route -> route.device().equals(adapter.name())
                && route.destination() == own
                && !host.adapters().hasDefaultRoute(adapter);
        if (routes.stream().anyMatch(route -> route.device().equals(adapter.name()) && !isOwn.test(route))) {
            lastInUseMs = OptionalLong.of(nowMs);
        }
        if (nowMs - lastInUseMs.orElse(nowMs - GRACE_MS) < GRACE_MS
                || host.wifi().isAwaitedByNetworkManager(adapter.name())) {
            throw new InUse(adapter.name());
        }
        for (KernelRoutes.Entry route : routes) {
            int common = route.mask() & ~0xff;
            // A VPN's halves of the default route cover every address, and lose to any network's.
            if (Integer.bitCount(route.mask()) > 1
                    && (route.destination() & common) == (own & common)
                    && !isOwn.test(route)) {
                throw new IOException("the network on " + route.device() + " has the addresses of hotspot.address");
            }
        }
        return adapter;
    }

    private Adapter candidate() throws IOException {
        Adapters adapters = host.adapters();
        Set<String> taken = Stream.concat(
                        host.settings().droneAdapters().stream(), host.settings().meshAdapter().stream())
                .flatMap(name -> adapters.identify(name).stream())
                .map(Adapter::phy)
                .collect(Collectors.toSet());
        List<Adapter> offered = settings.adapter().isPresent()
                ? adapters.identify(settings.adapter().get()).stream().toList()
                : adapters.primaries().stream()
                        .filter(adapter -> !adapter.usb())
                        .toList();
        return offered.stream()
                .filter(adapter -> !taken.contains(adapter.phy()) && !adapter.monitor())
                .filter(adapter -> picker.modesOf(adapter).contains(Phy.ACCESS_POINT))
                .findFirst()
                .orElseThrow(() -> new IOException(
                        settings.adapter()
                                        .map(name -> name + " is missing, or is not")
                                        .orElse("no built-in WiFi is") + " free and able to be an access point"));
    }
}
