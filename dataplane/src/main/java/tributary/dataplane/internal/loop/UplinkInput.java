package tributary.dataplane.internal.loop;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.net.BatchReceiver;
import tributary.dataplane.internal.net.Input;
import tributary.dataplane.internal.net.Socket;
import tributary.dataplane.internal.radio.Radio;
import tributary.dataplane.internal.relay.ReceiverEnd;
import tributary.dataplane.internal.uplink.Injector;
import tributary.dataplane.internal.uplink.UplinkDriver;
import tributary.dataplane.internal.uplink.UplinkSender;
import tributary.dataplane.internal.uplink.UplinkStation;
import tributary.protocol.wfb.GroundKey;

/** The uplink's place in a {@link CombineLoop}, which is empty while the uplink is off. */
final class UplinkInput implements Input {
    private final List<Radio> radios;
    private final ReceiverEnd relays;
    private @Nullable GroundKey key;
    private boolean isSilenced;
    private @Nullable UplinkDriver driver;

    UplinkInput(List<Radio> radios, ReceiverEnd relays, Optional<GroundKey> key) {
        this.radios = radios;
        this.relays = relays;
        this.key = key.orElse(null);
    }

    void setSender(UplinkStation station, Optional<UplinkSender> sender, long nowNs) {
        close();
        if (sender.isPresent()) {
            List<Injector> injectors = Injector.forEach(radios, station.counts());
            driver = new UplinkDriver(station, sender.get(), injectors, relays::collectRadios, nowNs);
            driver.setKey(key);
        }
    }

    void setKey(Optional<GroundKey> latest) {
        key = latest.orElse(null);
        if (driver != null) {
            driver.setKey(key);
        }
    }

    void setSilenced(boolean silenced) {
        isSilenced = silenced;
    }

    boolean sendsOn(int channelId) {
        return driver != null && driver.sendsOn(channelId);
    }

    /** Sends what is due, and returns how long it can be left alone. Deadlines go by the time after the batch. */
    long poll() {
        return driver == null ? Long.MAX_VALUE : driver.poll(isSilenced, System.nanoTime());
    }

    @Override
    public @Nullable Socket socket() {
        return driver == null ? null : driver.wakeup().socket();
    }

    @Override
    public int read(BatchReceiver batchReceiver, long nowNs) {
        return driver == null ? 0 : driver.wakeup().read(batchReceiver, nowNs);
    }

    @Override
    public void close() {
        if (driver != null) {
            driver.close();
            driver = null;
        }
    }
}
