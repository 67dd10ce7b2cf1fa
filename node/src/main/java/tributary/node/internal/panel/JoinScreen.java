package tributary.node.internal.panel;

import java.util.ArrayList;
import java.util.List;
import tributary.actors.internal.pairing.JoinOptions;
import tributary.actors.internal.pairing.JoinStatus;
import tributary.actors.internal.role.Station;
import tributary.device.internal.panel.Button;
import tributary.device.internal.panel.Page;

/** Asks to join a mesh, and shows both fingerprints for the operators to compare. */
final class JoinScreen implements Screen {
    private final Station station;
    private final Screen menu;
    private final Screen waiting;

    JoinScreen(Station station, Screen menu, Screen home) {
        this.station = station;
        this.menu = menu;
        waiting = new WaitScreen(
                "Join",
                station.join(JoinOptions.ANY),
                joined -> new TextScreen("Joined", () -> describe(String.valueOf(joined.meshId()), joined), home),
                menu);
    }

    @Override
    public Page draw() {
        JoinStatus status = station.joining();
        String progress = status.phase() == JoinStatus.Phase.WAITING ? "Waiting for approval" : "Seeking a receiver...";
        return new Page("Join mesh", "", Page.plain(describe(progress, status)), Page.spread("", "4:cancel"));
    }

    @Override
    public Screen press(Button button) {
        return button == Button.B4 ? new WaitScreen("Cancel", station.cancelJoin(), done -> menu, menu) : this;
    }

    @Override
    public Screen successor() {
        Screen outcome = waiting.successor();
        return outcome.equals(waiting) ? this : outcome;
    }

    @Override
    public boolean isBusy() {
        return true;
    }

    private static List<String> describe(String headline, JoinStatus status) {
        var lines = new ArrayList<>(List.of(headline));
        if (status.fingerprint() != null) {
            lines.addAll(List.of("This node:", " " + status.fingerprint()));
        }
        if (status.receiverFingerprint() != null) {
            lines.addAll(List.of("Receiver:", " " + status.receiverFingerprint()));
        }
        return lines;
    }
}
