package tributary.protocol.internal.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class RtcpTest {
    private static final String RECEIVER_REPORT = "80c9000100000001";

    private final List<Integer> missing = new ArrayList<>();
    private int picturesLost;

    @Test
    void findsAPictureLoss() {
        assertThat(read(RECEIVER_REPORT + "81ce0002" + "00000001" + "00000002")).isTrue();
        assertThat(picturesLost).isOne();
    }

    @Test
    void findsTheNacksOfACompoundPacket() {
        assertThat(read(RECEIVER_REPORT + "81cd0003" + "00000001" + "00000002" + "fffe8003"))
                .isTrue();
        assertThat(missing).containsExactly(65534, 65535, 0, 14);
    }

    @Test
    void refusesAPacketThatIsCutShort() {
        assertThat(read(RECEIVER_REPORT + "81cd0003" + "00000001")).isFalse();
        assertThat(missing).isEmpty();
    }

    private boolean read(String hex) {
        return Rtcp.readFeedback(HexFormat.of().parseHex(hex), hex.length() / 2, missing::add, () -> picturesLost++);
    }
}
