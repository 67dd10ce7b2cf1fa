package tributary.actors.internal.gateway;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import tributary.device.internal.mesh.MeshTables.Gateway;

/** Picks among live gateways: the pinned one, else this node's own internet connection, else the best TQ. */
final class GatewayPolicy {
    // A switch breaks every connection through the old gateway's NAT, so a rival must be clearly and lastingly better.
    static final int MARGIN_TQ = 20;
    static final long LEAD_MS = 5_000;

    private static final Comparator<Gateway> BY_QUALITY = Comparator.comparingInt(Gateway::tq)
            .thenComparingInt(Gateway::classUpKbps)
            .thenComparing(Gateway::mac, Comparator.reverseOrder());

    private String chosenMac = "";
    private long lastUnrivalledMs;

    Optional<Gateway> choose(List<Gateway> live, GatewayPreference preference, long nowMs) {
        Optional<Gateway> choice = preference.equals(GatewayPreference.OFF)
                ? Optional.empty()
                : preference
                        .pinnedMac()
                        .flatMap(mac -> find(live, mac))
                        .or(() -> live.stream().filter(Gateway::local).findFirst())
                        .or(() -> live.stream().max(BY_QUALITY).map(best -> keepOrTake(live, best, nowMs)));
        String mac = choice.map(Gateway::mac).orElse("");
        if (!mac.equals(chosenMac)) {
            chosenMac = mac;
            lastUnrivalledMs = nowMs;
        }
        return choice;
    }

    private Gateway keepOrTake(List<Gateway> live, Gateway best, long nowMs) {
        Gateway current = find(live, chosenMac).orElse(best);
        if (best.tq() < current.tq() + MARGIN_TQ) {
            lastUnrivalledMs = nowMs;
        }
        return nowMs - lastUnrivalledMs >= LEAD_MS ? best : current;
    }

    private static Optional<Gateway> find(List<Gateway> live, String mac) {
        return live.stream().filter(gateway -> gateway.mac().equals(mac)).findFirst();
    }
}
