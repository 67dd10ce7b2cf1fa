package tributary.node.internal.mesh;

import akka.Done;
import akka.actor.typed.javadsl.AskPattern;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import tributary.actors.internal.gateway.GatewayPreference;
import tributary.actors.internal.gateway.GatewaySelection;
import tributary.actors.internal.mesh.Membership;
import tributary.actors.internal.role.Station;
import tributary.config.internal.Role;
import tributary.dataplane.internal.support.PeriodicTask;
import tributary.device.internal.batman.BatmanNetwork;
import tributary.device.internal.routing.GatewaySettings;
import tributary.device.internal.system.Macs;
import tributary.node.internal.core.NodeContext;
import tributary.protocol.internal.beacon.Member;

/** Runs a {@link GatewaySession} while this node is in a mesh, and a new one when its place there changes. */
final class GatewayService implements AutoCloseable {
    private static final Duration LOOK_EVERY = Duration.ofSeconds(1);
    private static final Duration ANSWER_TIMEOUT = Duration.ofSeconds(10);

    private record Place(Role role, String meshId, String mac) {}

    private record Running(Place place, GatewaySession session) {}

    private final NodeContext node;
    private final Station station;
    private final GatewaySettings settings;
    private final Optional<BatmanNetwork> batman;
    private final MeshWatch watch;
    private final PreferenceFile preferenceFile;
    private final PeriodicTask chore = new PeriodicTask("gateway selection", LOOK_EVERY, this::follow);
    private volatile Optional<Membership> membership = Optional.empty();
    private volatile GatewayPreference preference;
    private volatile @Nullable Running running;

    GatewayService(NodeContext node, Station station, Optional<BatmanNetwork> batman, MeshWatch watch) {
        this.node = node;
        this.station = station;
        this.settings = GatewaySettings.read(node.settings(), batman.isPresent());
        this.batman = batman;
        this.watch = watch;
        this.preferenceFile = new PreferenceFile(node.home().etc().resolve("mesh/gateway.json"));
        this.preference = preferenceFile.read();
    }

    void start() {
        chore.start();
        station.onMembership(changed -> {
            membership = changed;
            chore.wake();
        });
    }

    /** The one in force: a relay shows its receiver's. */
    GatewayPreference preference() {
        return isRelay() ? watch.picture().preference() : preference;
    }

    boolean isRelay() {
        return membership.filter(member -> member.role() == Role.RELAY).isPresent();
    }

    /** Waits for the disk. */
    synchronized CompletionStage<Done> prefer(GatewayPreference wanted) throws IOException {
        preferenceFile.write(wanted);
        preference = wanted;
        Running now = running;
        return now == null
                ? CompletableFuture.completedFuture(Done.getInstance())
                : AskPattern.ask(
                        now.session().actor(),
                        replyTo -> new GatewaySelection.Prefer(wanted, replyTo),
                        ANSWER_TIMEOUT,
                        node.system().scheduler());
    }

    @Override
    public void close() throws IOException {
        chore.close();
        stop();
    }

    private void follow() throws IOException {
        Membership member = membership.orElse(null);
        Place place = member == null ? null : placeOf(member).orElse(null);
        Running now = running;
        if (now != null && !now.place().equals(place)) {
            stop();
            now = null;
        }
        if (member == null || place == null) {
            return;
        }
        GatewaySession session = now == null ? open(place) : now.session();
        if (member.role() == Role.RECEIVER) {
            session.actor().tell(new GatewaySelection.AsReceiver(member.grants()));
        } else if (member.receiver().isPresent() && !member.grants().isEmpty()) {
            var receiver = new InetSocketAddress(member.receiver().get(), settings.port());
            session.actor()
                    .tell(new GatewaySelection.AsRelay(
                            receiver, member.grants().get(0).linkKeyHex()));
        }
    }

    private synchronized GatewaySession open(Place place) throws IOException {
        var self = new Member(
                node.deviceId(),
                place.mac(),
                settings.alwaysOffered(),
                settings.downKbps(),
                settings.upKbps(),
                Member.BEST_TQ);
        var plan = new GatewaySelection.Plan(self, preference);
        var session = new GatewaySession(node, settings, plan, batman.isPresent(), watch::show);
        running = new Running(place, session);
        return session;
    }

    private void stop() throws IOException {
        Running old = running;
        running = null;
        if (old != null) {
            old.session().close();
        }
    }

    /** On an IP network, nodes on one machine may share an interface, so its MAC would not tell them apart. */
    private Optional<Place> placeOf(Membership member) {
        Optional<String> mac =
                batman.isPresent() ? batman.get().originator() : Optional.of(Macs.derivedFrom(node.deviceId()));
        return mac.map(own -> new Place(member.role(), member.meshId(), own));
    }
}
