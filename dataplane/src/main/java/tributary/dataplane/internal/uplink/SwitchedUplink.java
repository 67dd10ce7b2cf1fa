package tributary.dataplane.internal.uplink;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.net.PayloadSink;
import tributary.dataplane.internal.uplink.UplinkCounts.Drop;
import tributary.protocol.internal.air.TunnelPayload;

/** A node's {@link Uplink}, with its switch. Nothing that sends is made until that is first turned on. */
public final class SwitchedUplink implements Uplink, AutoCloseable {
    private final UplinkStation station;
    private final UplinkSettings settings;
    private final Optional<TunnelInterface.Address> tunnelAddress;
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
    private final TunnelDownlink downlink = new TunnelDownlink();
    private volatile @Nullable UplinkSender sender;
    private volatile @Nullable TunnelInterface tunnel;

    /** Without an address there is no {@code gs-wfb}, and the tunnel's stream carries only the node's own packets. */
    public SwitchedUplink(
            UplinkStation station, UplinkSettings settings, Optional<TunnelInterface.Address> tunnelAddress) {
        this.station = station;
        this.settings = settings;
        this.tunnelAddress = tunnelAddress;
    }

    public UplinkStation station() {
        return station;
    }

    /** Turns the switch, and returns the sender that the packet loops are to run from now on. */
    public synchronized Optional<UplinkSender> setEnabled(boolean isEnabled) throws IOException {
        if (isEnabled && sender == null) {
            UplinkSender first = new UplinkSender(settings, station.counts(), new SecureRandom(), this::changed);
            tunnel = tunnelAddress
                    .map(address -> new TunnelInterface(address, first))
                    .orElse(null);
            sender = first;
        }
        Optional<UplinkSender> current = Optional.ofNullable(sender);
        current.ifPresent(each -> each.setEnabled(isEnabled));
        return isEnabled ? current : Optional.empty();
    }

    public boolean isEnabled() {
        UplinkSender current = sender;
        return current != null && current.isEnabled();
    }

    /** Empty until the uplink has been on, and where the settings want no interface. */
    public Optional<TunnelInterface> tunnel() {
        return Optional.ofNullable(tunnel);
    }

    /** Takes the payloads of the tunnel's downlink stream. */
    public PayloadSink tunnelDownlink() {
        return downlink;
    }

    public long tunnelPacketsDown() {
        return downlink.packets.get();
    }

    /** Payloads that ended within a packet, as {@code wfb_tun} cuts them. */
    public long tunnelPayloadsCut() {
        return downlink.cut.get();
    }

    @Override
    public boolean isOn() {
        UplinkSender current = sender;
        return current != null && current.isOn();
    }

    @Override
    public void onChange(Runnable listener) {
        listeners.add(listener);
    }

    @Override
    public boolean sendMavlink(byte[] buffer, int offset, int length) {
        UplinkSender current = sender;
        return current == null ? refuse() : current.sendMavlink(buffer, offset, length, System.nanoTime());
    }

    @Override
    public boolean sendIp(byte[] buffer, int offset, int length) {
        UplinkSender current = sender;
        return current == null ? refuse() : current.sendIp(buffer, offset, length, false, System.nanoTime());
    }

    @Override
    public void tapTunnel(PayloadSink reader) {
        downlink.readers.add(reader);
    }

    @Override
    public synchronized void close() {
        Optional.ofNullable(sender).ifPresent(UplinkSender::close);
    }

    private boolean refuse() {
        station.counts().add(Drop.OFF, 1);
        return false;
    }

    private void changed() {
        tunnel().ifPresent(TunnelInterface::follow);
        listeners.forEach(Runnable::run);
    }

    private final class TunnelDownlink implements PayloadSink, TunnelPayload.Reader {
        final List<PayloadSink> readers = new CopyOnWriteArrayList<>();
        final AtomicLong packets = new AtomicLong();
        final AtomicLong cut = new AtomicLong();

        @Override
        public void accept(byte[] buffer, int offset, int length) {
            if (!TunnelPayload.read(buffer, offset, length, this)) {
                cut.incrementAndGet();
            }
        }

        @Override
        public void onPacket(byte[] buffer, int offset, int length) {
            packets.incrementAndGet();
            TunnelInterface open = tunnel;
            if (open != null) {
                open.deliver(buffer, offset, length);
            }
            for (int rank = 0; rank < readers.size(); rank++) {
                readers.get(rank).accept(buffer, offset, length);
            }
        }

        @Override
        public void flush() {
            for (int rank = 0; rank < readers.size(); rank++) {
                readers.get(rank).flush();
            }
        }
    }
}
