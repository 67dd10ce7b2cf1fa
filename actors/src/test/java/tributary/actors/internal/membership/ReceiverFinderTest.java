package tributary.actors.internal.membership;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReceiverFinderTest {
    private static final InetAddress PAIRED = new InetSocketAddress("10.0.0.1", 0).getAddress();
    private static final InetAddress ANNOUNCED = new InetSocketAddress("10.0.0.9", 0).getAddress();

    private final ReceiverFinder finder = new ReceiverFinder();

    @Test
    void withNoOtherCandidateARelayKeepsSendingWhereItDid() {
        finder.answered(PAIRED, 0);

        assertThat(finder.choose(List.of(PAIRED), 60_000)).contains(PAIRED);
        assertThat(finder.choose(List.of(), 120_000)).contains(PAIRED);
    }

    @Test
    void anAnnouncedAddressIsTriedAtOnceButCannotKeepARelayThatItDoesNotAnswer() {
        finder.answered(PAIRED, 0);
        List<InetAddress> both = List.of(PAIRED, ANNOUNCED);

        assertThat(finder.choose(both, 1000)).contains(ANNOUNCED);
        assertThat(finder.choose(both, 2999)).contains(ANNOUNCED);
        assertThat(finder.choose(both, 3000)).contains(PAIRED);
    }
}
