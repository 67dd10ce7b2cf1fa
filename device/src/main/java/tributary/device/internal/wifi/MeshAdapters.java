package tributary.device.internal.wifi;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import tributary.device.internal.system.KernelRoutes;
import tributary.device.internal.system.Tools;

/** Finds the adapter for the mesh. */
public final class MeshAdapters {
    private final HostSettings settings;
    private final Adapters adapters;
    private final Tools tools;

    public MeshAdapters(HostSettings settings, Adapters adapters, Tools tools) {
        this.settings = settings;
        this.adapters = adapters;
        this.tools = tools;
    }

    /** The named adapter, or else the USB ones that are not needed for the drone. Starts no program. */
    public List<Adapter> candidates() {
        if (settings.meshAdapter().isPresent()) {
            return settings.meshAdapter().flatMap(adapters::find).stream().toList();
        }
        List<Adapter> all = adapters.list();
        Set<String> dronePhys = all.stream()
                .filter(adapter -> settings.droneAdapters().contains(adapter.name()))
                .map(Adapter::phy)
                .collect(Collectors.toSet());
        List<Adapter> spare = all.stream()
                .filter(adapter -> adapter.usb() && !dronePhys.contains(adapter.phy()))
                .filter(adapter -> !adapter.name().equals(Adapters.PAIRING_INTERFACE))
                .toList();
        // Until a radio is set, a lone adapter is taken to be the drone's.
        return settings.radios().isEmpty() && spare.size() < 2 ? List.of() : spare;
    }

    /** The first candidate that has this mode and is not the uplink, or an error that says what to do. */
    public Adapter choose(String mode) throws IOException {
        String problem = settings.meshAdapter()
                .map(name -> "the mesh adapter " + name + " is missing; plug it in, or correct batman.adapter")
                .orElse("there is no second USB WiFi adapter for the mesh; plug one in, name one in batman.adapter, "
                        + "or set mesh = ip");
        for (Adapter adapter : candidates()) {
            if (settings.meshAdapter().isEmpty() && KernelRoutes.read().isUplink(adapter.name())) {
                problem = adapter.name() + " is this device's uplink; plug in another adapter for the mesh";
            } else if (Phy.of(adapter, tools).modes().contains(mode)) {
                return adapter;
            } else {
                problem = adapter.name() + " (" + adapter.driver() + ") has no " + mode + " mode; use an adapter that "
                        + "has, or set the mesh's carrier to ibss, which is not encrypted";
            }
        }
        throw new IOException(problem);
    }
}
