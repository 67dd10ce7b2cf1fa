package tributary.device.internal.batman;

import java.util.Optional;
import tributary.device.internal.wifi.Adapter;
import tributary.device.internal.wifi.Adapters;

/** An adapter that is on the air for the mesh. IBSS has no supplicant. */
record Carrier(Adapter adapter, int mhz, Optional<Supplicant> supplicant) {
    boolean works(Adapters adapters) {
        return supplicant.map(Supplicant::isAlive).orElse(true)
                && adapters.find(adapter.name())
                        .filter(now ->
                                now.index() == adapter.index() && now.mac().equals(adapter.mac()) && now.up())
                        .isPresent();
    }
}
