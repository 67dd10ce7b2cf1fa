package tributary.actors.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static tributary.actors.internal.cluster.TestMesh.await;

import akka.actor.ActorSystem;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tributary.actors.internal.health.MemberHealth;
import tributary.dataplane.internal.support.NodeClock;

class ClusterRunnerTest {
    private static TestMesh mesh;
    private static TestMesh.Node leader;

    @BeforeAll
    static void startWithARelayAsAkkasLeader() {
        mesh = new TestMesh(NodeClock.SYSTEM::monotonicMs);
        leader = mesh.startRelay("north", TestMesh.RECEIVER_HOST - 1);
        leader.awaitStatus("north", "up");
    }

    @AfterAll
    static void stop() {
        mesh.close();
        for (TestMesh.Node node : List.of(mesh.receiver, leader)) {
            assertThat(node.runner.dropped().keySet()).noneMatch(DropReason::isSuspect);
        }
    }

    @Test
    void aRelayComesUpAndGoesThoughTheRelaysNeverTalkToEachOther() {
        TestMesh.Node south = mesh.startRelay("south", TestMesh.RECEIVER_HOST + 1);
        south.awaitStatus("south", "up");

        south.runner.quit();

        leader.awaitStatus("south", MemberHealth.ABSENT);
        await("the leader has removed it")
                .until(() -> mesh.receiver.cluster().state().members().size() == 2);
        assertThat(leader.runner.dropped()).doesNotContainKey(DropReason.STRANGER);
    }

    @Test
    void anOverviewOfSeveralTlsRecordsArrivesWhole() {
        IntStream.range(0, 400).forEach(i -> mesh.list("spare-" + i, 200));

        await("the relay sees them all").until(() -> leader.members().size() > 400);
    }

    @Test
    void aMemberThatThrowsIsRestartedAndKeepsItsMembership() {
        for (TestMesh.Node node : List.of(mesh.receiver, leader)) {
            ActorSystem system = node.runner.system().orElseThrow();
            node.failuresToCome.set(1);
            await("it has thrown").until(() -> node.failuresToCome.get() == 0);

            int channel = leader.channel + 4;
            mesh.receiver.channel = channel;

            await("the relay follows the receiver").until(() -> leader.channel == channel);
            assertThat(node.runner.system()).containsSame(system);
        }
    }

    @Test
    void aMemberThatKeepsThrowingGivesWayToANewMembership() {
        leader.failuresToCome.set(Integer.MAX_VALUE);
        await("its system has ended").until(() -> leader.runner.system().isEmpty());
        leader.failuresToCome.set(0);

        int channel = leader.channel + 4;
        mesh.receiver.channel = channel;
        leader.runner.keep(leader.plan);

        await("the relay follows the receiver").until(() -> leader.channel == channel);
        leader.awaitStatus("north", "up");
    }
}
