package tributary.node.internal.uplink;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.uplink.SwitchedUplink;
import tributary.dataplane.internal.uplink.TunnelInterface;
import tributary.dataplane.internal.uplink.UplinkCounts;
import tributary.dataplane.internal.uplink.UplinkCounts.Count;
import tributary.dataplane.internal.uplink.UplinkState;

/**
 * The answer of {@code GET /wfb/uplink}. Counts run from the node's start.
 *
 * @param enabled the switch; on a relay, its receiver's
 * @param transmit whether this node's own radios may send
 * @param transmitter a device id; null while no radio that may send hears the drone. A relay names only itself
 * @param frames what adapters took, here and on relays, with copies and announcements
 * @param repeats payloads sent again through another radio
 */
record UplinkStatus(
        boolean enabled,
        boolean transmit,
        UplinkState.Phase state,
        @Nullable String transmitter,
        @Nullable String transmitterRadio,
        List<UplinkState.Radio> radios,
        Sent mavlink,
        Sent tunnel,
        Interface tunnelInterface,
        long frames,
        long repeats,
        long transmitterChanges,
        Map<String, Long> drops) {

    /** One stream's payloads. */
    record Sent(long payloads, long bytes, long dropped) {}

    /** {@code packetsDown} are counted with or without the interface. */
    record Interface(String name, boolean up, long packetsDown, long payloadsCut) {}

    static UplinkStatus of(SwitchedUplink uplink, boolean isRelay) {
        UplinkState state = uplink.station().state(System.nanoTime());
        boolean isEnabled = isRelay ? state.phase() == UplinkState.Phase.FOLLOWING : uplink.isEnabled();
        state = isEnabled ? state : UplinkState.OFF;
        UplinkCounts counts = uplink.station().counts();
        return new UplinkStatus(
                isEnabled,
                uplink.station().mayTransmit(),
                state.phase(),
                state.transmitter(),
                state.transmitterRadio(),
                state.radios(),
                new Sent(
                        counts.get(Count.MAVLINK_PAYLOADS),
                        counts.get(Count.MAVLINK_BYTES),
                        counts.get(Count.MAVLINK_DROPPED)),
                new Sent(
                        counts.get(Count.TUNNEL_PAYLOADS),
                        counts.get(Count.TUNNEL_BYTES),
                        counts.get(Count.TUNNEL_DROPPED)),
                new Interface(
                        TunnelInterface.NAME,
                        uplink.tunnel().map(TunnelInterface::isUp).orElse(false),
                        uplink.tunnelPacketsDown(),
                        uplink.tunnelPayloadsCut()),
                counts.get(Count.FRAMES_SENT),
                counts.get(Count.REPEATS),
                counts.get(Count.TRANSMITTER_CHANGES),
                counts.drops());
    }
}
