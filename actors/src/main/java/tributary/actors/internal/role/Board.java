package tributary.actors.internal.role;

import akka.actor.typed.ActorRef;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongFunction;
import tributary.actors.internal.health.ClusterView;
import tributary.actors.internal.health.NodeFigures;
import tributary.actors.internal.mesh.Membership;
import tributary.actors.internal.pairing.JoinStatus;
import tributary.actors.internal.pairing.PairingWindow;
import tributary.actors.internal.pairing.WindowStatus;
import tributary.actors.internal.registry.RelayRegistry;
import tributary.actors.internal.transport.LoopCommands;
import tributary.config.internal.Role;
import tributary.dataplane.internal.loop.CombineLoop;
import tributary.dataplane.internal.loop.ForwardLoop;
import tributary.dataplane.internal.report.CombineReport;
import tributary.dataplane.internal.support.Refusal;

/** Where the actors post their latest state, so that a reading never waits for a mailbox, the disk or the mesh. */
final class Board {
    /** What the role manager knows. */
    record Post(Role role, Role configured, boolean paired, Optional<String> meshId, Optional<String> problem) {}

    /** The actors of a running receiver. */
    record Desks(ActorRef<PairingWindow.Command> window, ActorRef<RelayRegistry.Command> registry) {}

    final Observable<Optional<Membership>> membership = new Observable<>(Optional.empty());
    final LoopCommands<CombineLoop.Command> combineCommands = new LoopCommands<>();
    final LoopCommands<ForwardLoop.Command> forwardCommands = new LoopCommands<>();
    final Map<String, Long> pairingDrops = new ConcurrentHashMap<>();

    volatile Post post = new Post(Role.DIRECT, Role.DIRECT, false, Optional.empty(), Optional.empty());
    volatile CompletableFuture<Desks> desks = new CompletableFuture<>();
    volatile Optional<CombineReport> combined = Optional.empty();
    volatile Optional<RelayStatus> relay = Optional.empty();
    volatile Optional<ClusterView> cluster = Optional.empty();
    volatile RelayRegistry.Standing standing = RelayRegistry.Standing.NONE;
    volatile JoinStatus joining = JoinStatus.IDLE;
    volatile NodeFigures figures;

    /** The window at a monotonic time. */
    volatile LongFunction<WindowStatus> window = nowMs -> WindowStatus.CLOSED;

    Board(NodeFigures figures) {
        this.figures = figures;
    }

    /** Wipes what a role that has stopped left here. */
    void clearRole() {
        desks.completeExceptionally(new Refusal(Refusal.Code.BUSY, "the role is changing"));
        desks = new CompletableFuture<>();
        combined = Optional.empty();
        relay = Optional.empty();
        cluster = Optional.empty();
        standing = RelayRegistry.Standing.NONE;
        membership.set(Optional.empty());
    }

    boolean isPartitioned(long nowMs) {
        boolean onRelay = post.role() == Role.RELAY;
        return cluster.filter(view -> view.partition() || (onRelay && !view.inTouch(nowMs)))
                .isPresent();
    }
}
