package tributary.actors.internal.role;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import tributary.actors.internal.mesh.NodeEnvironment;
import tributary.actors.internal.role.Assignment.Origin;
import tributary.config.internal.tls.Authority;
import tributary.dataplane.internal.support.NodeClock;
import tributary.device.internal.discovery.Discovery;
import tributary.device.internal.mesh.IpNetwork;

/** Receivers of one mesh, on a network where every announcement is heard at once. */
class ReceiverAdvertiserTest implements Discovery, Discovery.Session, NodeClock {
    private static final InetAddress LOW = new InetSocketAddress("10.0.0.1", 0).getAddress();
    private static final InetAddress HIGH = new InetSocketAddress("10.0.0.200", 0).getAddress();

    private final Authority authority = Authority.generate();
    private final List<Advert> announced = new ArrayList<>();
    private long nowMs;

    @Test
    void theLaterOneGivesWayWhateverItsAddress() {
        herald(authority, Origin.FOUNDED).proclaim("mesh", HIGH);

        assertThat(herald(authority, Origin.KEPT).proclaim("mesh", LOW).orElseThrow())
                .contains("10.0.0.200");
        assertThat(announced).map(Advert::address).containsExactly(HIGH);
    }

    @Test
    void ofTwoThatStartTogetherTheLowerAddressStays() {
        ReceiverAdvertiser low = herald(authority, Origin.KEPT);
        ReceiverAdvertiser high = herald(authority, Origin.KEPT);
        low.proclaim("mesh", LOW);
        high.proclaim("mesh", HIGH);
        nowMs = 3000;
        high.proclaim("mesh", HIGH);
        Advert notHeardYet = announced.remove(0);
        low.proclaim("mesh", LOW);
        announced.add(notHeardYet);

        assertThat(low.proclaim("mesh", LOW)).isEmpty();
        assertThat(high.proclaim("mesh", HIGH)).isPresent();
    }

    @Test
    void theMeshKeyAloneStopsANewReceiverButUnseatsNoOldOne() {
        herald(Authority.generate(), Origin.FOUNDED).proclaim("mesh", LOW);

        assertThat(herald(authority, Origin.KEPT).proclaim("mesh", HIGH)).isEmpty();
        assertThat(herald(authority, Origin.ADOPTED).proclaim("mesh", HIGH)).isPresent();
    }

    private ReceiverAdvertiser herald(Authority own, Origin origin) {
        var node = new NodeEnvironment("base", LOW, this, (kind, payload) -> {}, new IpNetwork(LOW), this);
        return new ReceiverAdvertiser(
                node, new Assignment.Receiver(new MeshSecret("mesh", "ab".repeat(32)), own, origin), false);
    }

    @Override
    public Session announce(Advert advert) {
        announced.add(advert);
        return this;
    }

    @Override
    public Session search(InetAddress own) {
        return this;
    }

    @Override
    public List<Advert> found() {
        return announced;
    }

    @Override
    public void close() {}

    @Override
    public long monotonicMs() {
        return nowMs;
    }

    @Override
    public long wallMs() {
        return 0;
    }
}
