package tributary.actors.internal.role;

import akka.actor.typed.Behavior;
import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import tributary.actors.internal.transport.TransportActor;
import tributary.config.internal.Role;
import tributary.config.internal.StationSettings;
import tributary.dataplane.internal.loop.CombineLoop;
import tributary.dataplane.internal.loop.ForwardLoop;
import tributary.dataplane.internal.radio.RadioPlan;
import tributary.protocol.internal.link.Link;

/** Opens a role's packet loop from the settings as they are. */
final class Transports {
    private final RoleContext station;

    Transports(RoleContext station) {
        this.station = station;
    }

    /** Binds the role's sockets, so the behaviour must be spawned. */
    Behavior<TransportActor.Command> open(Assignment assignment) throws IOException {
        Consumer<String> onFailure = problem -> station.status.tell(new StatusActor.LoopFailed(problem));
        station.combineCommands.forget(CombineLoop.SetRelays.class);
        station.forwardCommands.forget(ForwardLoop.SetReceiver.class);
        return assignment instanceof Assignment.Relay relay
                ? TransportActor.open(() -> forwarder(relay), station.forwardCommands, onFailure)
                : TransportActor.open(() -> aggregator(assignment.role()), station.combineCommands, onFailure);
    }

    /** Gives the loops the settings that they take while they run. */
    void retune() {
        StationSettings settings = station.settings.settings();
        station.combineCommands.put(new CombineLoop.SetKey(station.settings.key()));
        station.combineCommands.put(new CombineLoop.SetMaxHold(settings.maxHold()));
        station.forwardCommands.put(new ForwardLoop.SetKey(station.settings.key()));
        station.forwardCommands.put(new ForwardLoop.SetForwarding(settings.forwarding()));
    }

    /** A loop has to be opened anew when this changes. */
    RadioPlan radioPlan(Role role) {
        StationSettings settings = station.settings.settings();
        boolean ownRadios = role != Role.RECEIVER || settings.acceptLocalNic();
        return new RadioPlan(
                station.node.bind(),
                settings.linkId(),
                List.copyOf(station.parts.sinks().keySet()),
                ownRadios ? settings.radios() : List.of());
    }

    private CombineLoop aggregator(Role role) throws IOException {
        StationSettings settings = station.settings.settings();
        var plan = new CombineLoop.Plan(
                radioPlan(role),
                station.settings.key(),
                settings.maxHold(),
                role == Role.RECEIVER ? OptionalInt.of(Link.PORT) : OptionalInt.empty(),
                settings.stockForwarders(),
                station.parts.sinks(),
                RoleContext.REPORT_EVERY);
        return CombineLoop.open(plan, report -> station.status.tell(new StatusActor.Combined(report)));
    }

    private ForwardLoop forwarder(Assignment.Relay relay) throws IOException {
        var plan = new ForwardLoop.Plan(
                radioPlan(Role.RELAY),
                relay.enrolment().linkKey(),
                station.settings.settings().forwarding(),
                RoleContext.REPORT_EVERY);
        return ForwardLoop.open(plan, report -> station.status.tell(new StatusActor.Forwarded(report)));
    }
}
