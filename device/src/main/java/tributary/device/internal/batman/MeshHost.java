package tributary.device.internal.batman;

import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.dataplane.internal.carrier.CarrierCounters;
import tributary.dataplane.internal.carrier.CarrierEndpoint;
import tributary.device.internal.system.Tools;
import tributary.device.internal.wifi.Adapter;
import tributary.device.internal.wifi.Tuner;
import tributary.device.internal.wifi.Wifi;

/** What the carriers need of the device and its settings. */
record MeshHost(Tools tools, Wifi wifi, Tuner tuner, Path runDirectory, int rawMcs, CarrierCounters rawCounters) {
    private static final Logger LOG = LoggerFactory.getLogger(MeshHost.class);

    /** For an adapter that batman-adv sends on itself. */
    void raiseMtu(Adapter adapter) {
        if (!setMtu(adapter, CarrierEndpoint.MTU)) {
            LOG.warn("{} refuses an MTU of {}; full-size packets will be split", adapter.name(), CarrierEndpoint.MTU);
        }
    }

    boolean setMtu(Adapter adapter, int mtu) {
        return tools.attempt("ip", "link", "set", "dev", adapter.name(), "mtu", Integer.toString(mtu));
    }
}
