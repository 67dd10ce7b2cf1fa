package tributary.protocol.internal.ip;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class UdpPacketTest {
    private static final byte[] PACKET =
            HexFormat.of().parseHex("4500001e00004000401126bb0a0500010a05000a1234270f000a00006869");

    @Test
    void writesAHeaderWhoseChecksumHolds() {
        var packet = new UdpPacket(
                new InetSocketAddress("10.5.0.1", 0x1234),
                new InetSocketAddress("10.5.0.10", 9999),
                new byte[] {'h', 'i'});
        assertThat(packet.bytes()).isEqualTo(PACKET);
    }

    @Test
    void readsOnlyWholeDatagramsForItsPort() {
        UdpPacket read = UdpPacket.read(PACKET, 0, PACKET.length, 9999).orElseThrow();
        assertThat(read.source()).isEqualTo(new InetSocketAddress("10.5.0.1", 0x1234));
        assertThat(read.payload()).asString().isEqualTo("hi");

        assertThat(UdpPacket.read(PACKET, 0, PACKET.length, 14551)).isEmpty();
        assertThat(UdpPacket.read(PACKET, 0, PACKET.length - 1, 9999)).isEmpty();
        byte[] fragment = PACKET.clone();
        fragment[6] = 0x20;
        assertThat(UdpPacket.read(fragment, 0, fragment.length, 9999)).isEmpty();
    }
}
