package tributary.protocol.internal.stun;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.HexFormat;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The sample request and the addresses of RFC 5769. */
class BindingRequestTest {
    private static final String USER = "evtj:h6vY";
    private static final String PASSWORD = "VOkJxbRl1RmTxUk/WvJxBt";
    private static final byte[] SAMPLE = HexFormat.of()
            .parseHex("000100582112a442b7e7a701bc34d686fa87dfae802200105354554e207465737420636c69656e74"
                    + "002400046e0001ff80290008932ff9b151263b36000600096576746a3a68367659202020"
                    + "000800149aeaa70cbfd8cb56781ef2b5b2d3f249c1b571a280280004e57a3bcf");

    @Test
    void answersWithTheAddressThatItSaw() {
        BindingRequest request = read(SAMPLE, SAMPLE.length).orElseThrow();
        assertThat(request.nominates()).isFalse();
        assertThat(request.answer(new InetSocketAddress("192.0.2.1", 32853)))
                .asHexString()
                .startsWithIgnoringCase("0101002c2112a442b7e7a701bc34d686fa87dfae" + "002000080001a147e112a643");
        assertThat(request.answer(new InetSocketAddress("2001:db8:1234:5678:11:2233:4455:6677", 32853)))
                .asHexString()
                .containsIgnoringCase("002000140002a1470113a9faa5d3f179bc25f4b5bed2b9d9");
    }

    @Test
    void readsWhatItWrites() {
        byte[] written = BindingRequest.write(new byte[12], USER, PASSWORD);
        assertThat(read(written, written.length).orElseThrow().nominates()).isTrue();
    }

    @Test
    void refusesOtherCredentials() {
        assertThat(BindingRequest.read(SAMPLE, SAMPLE.length, "evtj:else", PASSWORD))
                .isEmpty();
        assertThat(BindingRequest.read(SAMPLE, SAMPLE.length, USER, "another")).isEmpty();
    }

    @Test
    void refusesEveryTruncationAndEveryChangeOfASignedByte() {
        int unsignedTail = 8;
        for (int at = 0; at < SAMPLE.length - unsignedTail; at++) {
            byte[] changed = SAMPLE.clone();
            changed[at] ^= (byte) 0x81;
            assertThat(read(changed, changed.length)).isEmpty();
            assertThat(read(SAMPLE, at)).isEmpty();
        }
    }

    private static Optional<BindingRequest> read(byte[] bytes, int length) {
        return BindingRequest.read(bytes, length, USER, PASSWORD);
    }
}
