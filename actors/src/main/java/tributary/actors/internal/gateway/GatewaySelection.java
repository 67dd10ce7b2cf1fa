package tributary.actors.internal.gateway;

import akka.Done;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.MailboxSelector;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.Behaviors;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.relay.RelayGrant;
import tributary.device.internal.mesh.MeshTables;
import tributary.protocol.internal.beacon.Member;

/**
 * Offers this node's uplink to the mesh and, on the receiver, chooses the gateway. It goes by UDP beacons and not by the
 * cluster: TCP hides the loss that is to be measured, and membership takes far longer than a failover may.
 */
public final class GatewaySelection {
    static final Duration BEACON_INTERVAL = Duration.ofMillis(200);
    private static final int MAILBOX_CAPACITY = 1024;

    public sealed interface Command {}

    /** Serves as the receiver of these relays; sent again whenever they change. */
    public record AsReceiver(List<RelayGrant> relays) implements Command {}

    /** Serves as a relay; sent again whenever the receiver moves. */
    public record AsRelay(InetSocketAddress receiver, String linkKeyHex) implements Command {
        @Override
        public String toString() {
            return "AsRelay[" + receiver + "]";
        }
    }

    /** Answered once the choice has been made anew and shown. */
    public record Prefer(GatewayPreference preference, ActorRef<Done> replyTo) implements Command {}

    @SuppressWarnings("ArrayRecordComponent") // Handed over, never compared.
    public record DatagramHeard(byte[] datagram, InetSocketAddress from) implements Command {}

    public record ProbeSucceeded() implements Command {}

    /** batman-adv's own tables. Until some come, the tables are made from the beacons. */
    public record TablesRead(MeshTables tables) implements Command {}

    record Tick() implements Command {}

    /**
     * Who this node is.
     *
     * @param self with {@code uplink} set if it is to be offered whatever the probes say
     */
    public record Plan(Member self, GatewayPreference preference) {}

    private final Plan plan;
    private final GatewayHost host;
    private final LongSupplier clockMs;
    private final InternetReachability uplink = new InternetReachability();
    private final SecureRandom random = new SecureRandom();
    private Optional<MeshTables> batmanTables = Optional.empty();
    private GatewayPreference preference;
    private @Nullable BeaconExchange side;

    private GatewaySelection(Plan plan, GatewayHost host, LongSupplier clockMs) {
        this.plan = plan;
        this.host = host;
        this.clockMs = clockMs;
        this.preference = plan.preference();
    }

    public static Behavior<Command> create(Plan plan, GatewayHost host, LongSupplier monotonicClockMs) {
        return Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), BEACON_INTERVAL);
            var selection = new GatewaySelection(plan, host, monotonicClockMs);
            return Behaviors.receiveMessage(command -> {
                selection.handle(command);
                return Behaviors.same();
            });
        });
    }

    public static Props props() {
        return MailboxSelector.bounded(MAILBOX_CAPACITY);
    }

    private void handle(Command command) {
        long nowMs = clockMs.getAsLong();
        if (command instanceof Tick) {
            tick(nowMs);
        } else if (command instanceof DatagramHeard heard && side != null) {
            side.heard(heard.datagram(), heard.from(), nowMs);
        } else if (command instanceof ProbeSucceeded) {
            uplink.probeSucceeded(nowMs);
        } else if (command instanceof TablesRead read) {
            batmanTables = Optional.of(read.tables());
        } else if (command instanceof AsReceiver place) {
            serveAsReceiver(place.relays());
        } else if (command instanceof AsRelay place && !(side instanceof RelayBeacons relay && relay.isAt(place))) {
            side = new RelayBeacons(host, place, plan.self().deviceId(), random.nextLong());
        } else if (command instanceof Prefer prefer) {
            preference = prefer.preference();
            tick(nowMs);
            prefer.replyTo().tell(Done.getInstance());
        }
    }

    private void serveAsReceiver(List<RelayGrant> relays) {
        ReceiverBeacons receiver =
                side instanceof ReceiverBeacons kept ? kept : new ReceiverBeacons(host, random.nextLong());
        receiver.admit(relays.stream().collect(Collectors.toMap(RelayGrant::deviceId, RelayGrant::linkKeyHex)));
        side = receiver;
    }

    private void tick(long nowMs) {
        BeaconExchange serving = side;
        if (serving == null) {
            return;
        }
        if (serving instanceof ReceiverBeacons receiver) {
            receiver.prefer(preference);
        }
        Member self = plan.self().withUplink(plan.self().uplink() || uplink.works(nowMs));
        List<Peer> peers = serving.peers(nowMs);
        host.shareUplink(self.uplink(), peers.stream().map(Peer::address).toList());
        MeshTables links = batmanTables.orElseGet(() -> MeshTopology.measured(peers, host, nowMs));
        host.show(serving.tick(self, links, nowMs));
    }
}
