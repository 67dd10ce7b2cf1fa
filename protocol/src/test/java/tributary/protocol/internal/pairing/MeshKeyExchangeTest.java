package tributary.protocol.internal.pairing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class MeshKeyExchangeTest {
    private static final String LINK_KEY = "11".repeat(32);
    private static final String OTHER_LINK_KEY = "22".repeat(32);
    private static final MeshKeys OLD = new MeshKeys("aa".repeat(32), Optional.empty());
    private static final MeshKeys BOTH = new MeshKeys("aa".repeat(32), Optional.of("bb".repeat(32)));

    private final MeshKeyExchange.Request request = MeshKeyExchange.newRequest("n".repeat(64), OLD);
    private final byte[] datagram = MeshKeyExchange.seal(request, LINK_KEY);

    @Test
    void aRequestOpensOnlyWholeAndUnderItsRelaysKey() {
        assertThat(MeshKeyExchange.openRequest(datagram, Map.of(request.deviceId(), LINK_KEY)))
                .contains(request);
        assertThat(MeshKeyExchange.openRequest(datagram, Map.of(request.deviceId(), OTHER_LINK_KEY)))
                .isEmpty();
        for (int at = 0; at < datagram.length; at++) {
            byte[] changed = datagram.clone();
            changed[at] ^= 1;
            assertThat(MeshKeyExchange.openRequest(changed, Map.of(request.deviceId(), LINK_KEY)))
                    .isEmpty();
        }
    }

    @Test
    void anAnswerOpensOnlyForTheRequestThatItAnswers() {
        for (MeshKeys keys : List.of(OLD, BOTH)) {
            byte[] answer = MeshKeyExchange.answer(request, keys, LINK_KEY);

            assertThat(MeshKeyExchange.openAnswer(answer, request, LINK_KEY)).contains(keys);
            assertThat(MeshKeyExchange.openAnswer(answer, request, OTHER_LINK_KEY))
                    .isEmpty();
            assertThat(MeshKeyExchange.openAnswer(
                            answer, MeshKeyExchange.newRequest(request.deviceId(), OLD), LINK_KEY))
                    .isEmpty();
            assertThat(answer.length).isLessThanOrEqualTo(datagram.length);
            assertThat(HexFormat.of().formatHex(answer)).doesNotContain("aaaaaaaa", "bbbbbbbb");
        }
    }
}
