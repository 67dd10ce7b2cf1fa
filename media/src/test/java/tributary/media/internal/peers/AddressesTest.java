package tributary.media.internal.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressesTest {
    @ParameterizedTest
    @CsvSource({
        "5760, 0.0.0.0, 127.0.0.1:5760",
        "5760, 192.0.2.5, 127.0.0.1:5760",
        "5760, 127.0.0.3, 127.0.0.3:5760",
        "0.0.0.0:5760, 0.0.0.0, 0.0.0.0:5760",
        "0.0.0.0:5760, 192.0.2.5, 192.0.2.5:5760",
        "[::1]:5760, 0.0.0.0, [0:0:0:0:0:0:0:1]:5760"
    })
    void aBarePortIsForThisComputerAlone(String written, String nodeBind, String listened) {
        assertThat(ListenAddress.describe(ListenAddress.parse(written, Subnet.address(nodeBind))))
                .isEqualTo(listened);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "0", "70000", "laptop:5760", "1.2.3:5760", "tcp://0.0.0.0:5760"})
    void otherFormsAreRefused(String written) {
        assertThatIllegalArgumentException().isThrownBy(() -> ListenAddress.parse(written, Subnet.address("0.0.0.0")));
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.0/25, 192.0.2.127, true",
        "192.0.2.0/25, 192.0.2.128, false",
        "192.0.2.7, 192.0.2.7, true",
        "192.0.2.7, 192.0.2.6, false",
        "0.0.0.0/0, 203.0.113.1, true",
        "0.0.0.0/0, 2001:db8::1, false",
        "2001:db8::/32, 2001:db8::1, true"
    })
    void aSubnetHoldsItsHostsOnly(String subnet, String host, boolean held) {
        assertThat(Subnet.parse(subnet).contains(Subnet.address(host))).isEqualTo(held);
    }
}
