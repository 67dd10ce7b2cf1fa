package tributary.node.internal.uplink;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import tributary.actors.internal.station.Station;
import tributary.config.internal.Role;
import tributary.config.internal.Settings;
import tributary.dataplane.internal.loop.CombineLoop;
import tributary.dataplane.internal.support.Refusal;
import tributary.dataplane.internal.uplink.SwitchedUplink;

/** {@code uplink.enabled} and {@code uplink.transmit}, as they change while the node runs. */
final class UplinkSwitch {
    /** What is left out stays as it is. */
    record Change(Optional<Boolean> enabled, Optional<Boolean> transmit) {}

    private final Settings settings;
    private final Station station;
    private final SwitchedUplink uplink;

    UplinkSwitch(Settings settings, Station station, SwitchedUplink uplink) {
        this.settings = settings;
        this.station = station;
        this.uplink = uplink;
    }

    UplinkStatus status() {
        return UplinkStatus.of(uplink, isRelay());
    }

    /** Puts the stored switch in force. */
    synchronized void restore() throws IOException {
        setEnabled(settings.bool(UplinkConfig.ENABLED));
    }

    /** Silence comes before the disk, and holds if that fails. Sending begins only once it is stored. */
    synchronized UplinkStatus change(Change change) throws IOException {
        if (change.enabled.isPresent() && isRelay()) {
            throw new Refusal(Refusal.Code.WRONG_ROLE, "a relay follows its receiver's uplink; switch it there");
        }
        Map<String, Boolean> values = new HashMap<>();
        change.enabled.ifPresent(value -> values.put(UplinkConfig.ENABLED, value));
        change.transmit.ifPresent(value -> values.put(UplinkConfig.TRANSMIT, value));
        apply(change, false);
        settings.change(values);
        apply(change, true);
        return status();
    }

    private void apply(Change change, boolean value) throws IOException {
        if (change.transmit.equals(Optional.of(value))) {
            uplink.station().setMayTransmit(value);
        }
        if (change.enabled.equals(Optional.of(value))) {
            setEnabled(value);
        }
    }

    private void setEnabled(boolean isEnabled) throws IOException {
        if (isEnabled != uplink.isEnabled()) {
            station.configure(new CombineLoop.SetUplink(uplink.station(), uplink.setEnabled(isEnabled)));
        }
    }

    private boolean isRelay() {
        return station.role().role() == Role.RELAY;
    }
}
