package tributary.actors.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.ActorSystem;
import akka.actor.ExtendedActorSystem;
import akka.actor.SystemGuardian;
import akka.testkit.TestProbe;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class TerminationTest {
    @Test
    void aSystemEndsThoughOneOfItsHooksNeverFinishes() {
        ActorSystem system = ActorSystem.create("stuck");
        TestProbe hook = new TestProbe(system);
        hook.send(((ExtendedActorSystem) system).systemGuardian(), SystemGuardian.RegisterTerminationHook$.MODULE$);

        Termination.begin(system);

        hook.expectMsg(SystemGuardian.TerminationHook$.MODULE$);
        assertThat(system.getWhenTerminated()).succeedsWithin(Duration.ofSeconds(30));
    }
}
