package tributary.actors.internal.station;

import akka.Done;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.PostStop;
import akka.actor.typed.Scheduler;
import akka.actor.typed.javadsl.Behaviors;
import akka.pattern.StatusReply;
import java.util.List;
import tributary.actors.internal.context.RoleContext;
import tributary.actors.internal.context.StationParts;
import tributary.actors.internal.mesh.Asks;
import tributary.actors.internal.mesh.Supervision;
import tributary.actors.internal.pairing.Joiner;
import tributary.actors.internal.role.RolesActor;
import tributary.actors.internal.status.StatusActor;

/** The root of the station's actors. It stops if a child does, and the node then ends so that it is started again. */
final class StationGuardian {
    /** The actors that live as long as the node. */
    record Tree(RoleContext station, ActorRef<RolesActor.Command> roles, ActorRef<Joiner.Command> joiner) {}

    record GetTree(ActorRef<StatusReply<Tree>> replyTo) {}

    private StationGuardian() {}

    static Behavior<GetTree> create(StationParts parts, StatusActor state, Runnable onStop) {
        return Behaviors.setup(context -> {
            var status = context.spawn(Supervision.resume(state.behavior()), "status");
            var station = new RoleContext(parts, status, state::snapshot);
            var roles = context.spawn(Supervision.resume(RolesActor.create(station)), "roles");
            Scheduler scheduler = context.getSystem().scheduler();
            var joining = Joiner.create(
                    station.node,
                    (invite, host) -> Asks.<RolesActor.Command, Done>ask(
                            roles,
                            replyTo -> new RolesActor.Switch(switcher -> switcher.enrol(invite, host), replyTo),
                            scheduler),
                    latest -> status.tell(new StatusActor.JoinChanged(latest)));
            var joiner =
                    context.spawn(Supervision.restartWithBackoff(joining), "joiner", DispatcherSelector.blocking());
            List.of(status, roles, joiner).forEach(context::watch);
            var tree = new Tree(station, roles, joiner);
            return Behaviors.receive(
                    (unused, get) -> {
                        get.replyTo().tell(StatusReply.success(tree));
                        return Behaviors.same();
                    },
                    (unused, signal) -> {
                        if (signal instanceof PostStop) {
                            onStop.run();
                        }
                        return Behaviors.stopped();
                    });
        });
    }
}
