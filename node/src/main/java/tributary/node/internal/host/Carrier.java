package tributary.node.internal.host;

import java.util.Optional;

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
