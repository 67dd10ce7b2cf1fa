package tributary.actors.internal.role;

import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import tributary.actors.internal.health.MemberHealth;
import tributary.actors.internal.health.NodeFigures;
import tributary.dataplane.internal.report.CombineReport;
import tributary.dataplane.internal.report.RadioReport;
import tributary.device.internal.system.HostSensors;

/** Watches the board in every role: it raises the events, and sums this node up for the other members. */
final class Observer {
    private final RoleContext rig;
    private final Board board;
    private final LinkEvents alerts;
    private final HostSensors sensors = new HostSensors(Path.of("/"));

    static Behavior<RoleMessage> create(RoleContext rig) {
        return Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(RoleMessage.Common.PULSE, RoleContext.PULSE);
            Observer observer = new Observer(rig);
            return Behaviors.receiveMessage(pulse -> observer.look());
        });
    }

    private Observer(RoleContext rig) {
        this.rig = rig;
        this.board = rig.board();
        this.alerts = new LinkEvents(rig.node().events(), rig.node().nowMs());
    }

    private Behavior<RoleMessage> look() {
        long nowMs = rig.node().nowMs();
        Optional<CombineReport> combined = board.combined;
        Optional<RelayStatus> relay = board.relay;
        List<RadioReport> radios = combined.map(CombineReport::radios)
                .or(() -> relay.map(status -> status.report().radios()))
                .orElse(List.of());
        alerts.radios(radios);
        alerts.relays(combined.map(CombineReport::relays).orElse(List.of()));
        alerts.receiver(relay, nowMs);
        alerts.partition(board.isPartitioned(nowMs), unreachable(nowMs));
        board.figures = new NodeFigures(
                board.figures.version(),
                radio(radios),
                link(combined, relay),
                sensors.cpuPercent(),
                sensors.temperatureC().orElse(null));
        return Behaviors.same();
    }

    private List<String> unreachable(long nowMs) {
        return board.cluster.stream()
                .flatMap(view -> view.membersAt(nowMs).stream())
                .filter(member -> !member.reachable()
                        && !member.deviceId().equals(rig.node().deviceId()))
                .map(MemberHealth::deviceId)
                .toList();
    }

    private NodeFigures.Radio radio(List<RadioReport> radios) {
        List<String> missing = radios.stream()
                .filter(radio -> !radio.present())
                .map(RadioReport::name)
                .toList();
        long frames = radios.stream().mapToLong(RadioReport::frames).sum();
        return new NodeFigures.Radio(
                rig.tuner().tuning().get().channel(), radios.size() - missing.size(), missing, frames);
    }

    private static NodeFigures.Link link(Optional<CombineReport> combined, Optional<RelayStatus> relay) {
        return combined.flatMap(report -> report.streams().stream().findFirst())
                .map(video -> new NodeFigures.Link(video.up(), video.fragmentsAfterDedup()))
                .or(() -> relay.map(status -> new NodeFigures.Link(
                        status.report().up(), status.report().fragmentsForwarded())))
                .orElse(new NodeFigures.Link(false, 0));
    }
}
