package tributary.actors.internal.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.BehaviorTestKit;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tributary.actors.internal.gateway.GatewaySelection.AsReceiver;
import tributary.actors.internal.gateway.GatewaySelection.AsRelay;
import tributary.actors.internal.gateway.GatewaySelection.DatagramHeard;
import tributary.dataplane.internal.relay.RelayGrant;
import tributary.device.internal.mesh.MeshTables.Gateway;
import tributary.device.internal.mesh.MeshTables.Neighbor;
import tributary.protocol.internal.beacon.Member;

/** Three actors on a simulated network, under a clock that the test moves. */
class GatewaySelectionTest {
    private static final long FAILOVER_MS = 3_400;

    private final Random random = new Random(1);
    private final Queue<Runnable> inFlight = new ArrayDeque<>();
    private final List<Site> sites = new ArrayList<>();
    private long nowMs = -50_000;
    private final Site base = new Site("base");
    private final Site ridge = new Site("ridge");
    private final Site valley = new Site("valley");

    @BeforeEach
    void ridgeIsChosenWithValleyToSpare() {
        base.actor.run(new AsReceiver(List.of(ridge.grant, valley.grant)));
        ridge.actor.run(new AsRelay(base.address, ridge.grant.linkKeyHex()));
        valley.actor.run(new AsRelay(base.address, valley.grant.linkKeyHex()));
        ridge.online = true;
        pass(2_000);
        valley.online = true;
        pass(2_000);
        assertRoutedVia(ridge);
    }

    @Test
    void everyMemberSeesTheGatewaysByName() {
        for (Site site : sites) {
            assertThat(site.picture.tables().gateways())
                    .extracting(Gateway::deviceId)
                    .containsOnly("ridge", "valley");
            assertThat(site.picture.tables().selected().map(Gateway::deviceId)).contains("ridge");
            assertThat(site.shared).isEqualTo(site.online);
        }
        assertThat(base.picture.tables().neighbors())
                .extracting(Neighbor::deviceId)
                .containsExactly("ridge", "valley");
        assertThat(ridge.picture.tables().neighbors())
                .extracting(Neighbor::deviceId)
                .containsExactly("base");
    }

    @Test
    void failsOverWhenTheGatewayLosesOnlyItsUplink() {
        ridge.online = false;
        pass(FAILOVER_MS);
        assertRoutedVia(valley);
        assertThat(ridge.shared).isFalse();
    }

    @Test
    void failsOverWhenTheGatewayCanSendButNotHear() {
        ridge.receiveLoss = 1;
        pass(FAILOVER_MS);
        assertRoutedVia(valley);
    }

    @Test
    void aRepeatedBeaconDoesNotKeepADeadGatewayAlive() {
        byte[] recorded = ridge.lastSent;
        sites.remove(ridge);
        for (int i = 0; i < FAILOVER_MS / 200; i++) {
            base.actor.run(new DatagramHeard(recorded, ridge.address));
            pass(200);
        }
        assertRoutedVia(valley);
    }

    @Test
    void aRevokedRelayIsDroppedAtOnce() {
        base.actor.run(new AsReceiver(List.of(valley.grant)));
        pass(200);
        assertRoutedVia(valley);
    }

    @Test
    void lossLowersTqAndMovesTheRoute() {
        ridge.receiveLoss = 0.3;
        pass(30_000);
        assertThat(base.picture.tables().neighbors().get(0).tq()).isBetween(150, 205);
        assertThat(base.picture.tables().neighbors().get(1).tq()).isEqualTo(255);
        assertRoutedVia(valley);
    }

    @Test
    void aLossyGatewayIsNotTakenForDead() {
        valley.online = false;
        ridge.receiveLoss = 0.3;
        base.receiveLoss = 0.3;
        for (int i = 0; i < 300; i++) {
            pass(200);
            assertRoutedVia(ridge);
        }
    }

    @Test
    void theReceiversOwnUplinkNeedsNoRoute() {
        base.online = true;
        pass(1_000);
        assertThat(base.route).isEmpty();
        assertThat(base.picture.tables().selected().map(Gateway::local)).contains(true);
    }

    private void assertRoutedVia(Site gateway) {
        assertThat(base.route).contains(gateway.address.getAddress());
    }

    private void pass(long durationMs) {
        for (long end = nowMs + durationMs; nowMs < end; ) {
            nowMs += GatewaySelection.BEACON_INTERVAL.toMillis();
            for (Site site : sites) {
                if (site.online) {
                    site.actor.run(new GatewaySelection.ProbeSucceeded());
                }
                site.actor.run(new GatewaySelection.Tick());
                while (!inFlight.isEmpty()) {
                    inFlight.remove().run();
                }
            }
        }
    }

    private final class Site implements GatewayHost {
        final InetSocketAddress address = new InetSocketAddress("127.0.0." + (sites.size() + 1), 5802);
        final RelayGrant grant;
        final BehaviorTestKit<GatewaySelection.Command> actor;
        boolean online;
        double receiveLoss;
        boolean shared;
        byte[] lastSent;
        Optional<InetAddress> route = Optional.empty();
        MeshTopology picture = MeshTopology.EMPTY;

        Site(String name) {
            String number = "0" + sites.size();
            grant = new RelayGrant(name, number.repeat(32));
            var self = new Member(name, "02:00:00:00:00:" + number, false, 10_000, 2_000, Member.BEST_TQ);
            var plan = new GatewaySelection.Plan(self, GatewayPreference.AUTO);
            actor = BehaviorTestKit.create(GatewaySelection.create(plan, this, () -> nowMs));
            sites.add(this);
        }

        @Override
        public void send(byte[] datagram, InetSocketAddress to) {
            lastSent = datagram;
            sites.stream()
                    .filter(site -> site.address.equals(to) && random.nextDouble() >= site.receiveLoss)
                    .forEach(site -> inFlight.add(() -> site.actor.run(new DatagramHeard(datagram, address))));
        }

        @Override
        public void shareUplink(boolean wanted, List<InetAddress> peers) {
            shared = wanted;
        }

        @Override
        public String interfaceTowards(InetAddress peer) {
            return "lo";
        }

        @Override
        public void routeVia(Optional<InetAddress> gateway) {
            route = gateway;
        }

        @Override
        public void show(MeshTopology latest) {
            picture = latest;
        }
    }
}
