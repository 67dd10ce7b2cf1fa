package tributary.protocol.pcap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class CaptureReaderTest {
    private static final String SECTION = "0a0d0d0a 1c000000 4d3c2b1a 01000000 ffffffffffffffff 1c000000";
    private static final String ETHERNET = "01000000 14000000 01000000 00000400 14000000";
    private static final String RADIOTAP_IN_NANOSECONDS =
            "01000000 20000000 7f000000 00000400 09000100 09000000 00000000 20000000";
    private static final String PCAP = "d4c3b2a1 02000400 0000000000000000 ffff0000 7f000000";

    @Test
    void whatIsWrittenIsReadBack() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (PcapWriter writer = new PcapWriter(file)) {
            writer.write(3_000_000_000_000_005_000L, new byte[] {1, 2, 3});
        }

        assertThat(frames(HexFormat.of().formatHex(file.toByteArray()))).containsExactly("3000000000000005000 010203");
    }

    @Test
    void itReadsBigEndianPcapInNanoseconds() throws IOException {
        assertThat(frames(
                        "a1b23c4d 00020004 0000000000000000 0000ffff 0000007f  00000001 00000007 00000001 00000001 aa"))
                .containsExactly("1000000007 aa");
    }

    @Test
    void ofPcapngItReadsTheRadiotapInterfaceAndPassesOverTheRest() throws IOException {
        String unknownBlock = "ad0b0000 10000000 00000000 10000000";

        assertThat(frames(
                        SECTION + ETHERNET + RADIOTAP_IN_NANOSECONDS + packetOn("00") + unknownBlock + packetOn("01")))
                .containsExactly("4294967298 aabbcc");
    }

    @Test
    void itReadsBigEndianPcapng() throws IOException {
        String section = "0a0d0d0a 0000001c 1a2b3c4d 00010000 ffffffffffffffff 0000001c";
        String radiotap = "00000001 00000014 007f0000 00040000 00000014";

        assertThat(frames(section + radiotap + "00000003 00000014 00000002 aabb0000 00000014"))
                .containsExactly("0 aabb");
    }

    @Test
    void eachKindOfBadFileIsNamed() {
        assertThatThrownBy(() -> frames("")).hasMessage("the capture flight is empty");
        assertThatThrownBy(() -> frames("1f8b0800")).hasMessageContaining("gunzip");
        assertThatThrownBy(() -> frames("68656c6c6f")).hasMessageContaining("neither a pcap nor a pcapng");
        assertThatThrownBy(() -> frames(PCAP.replace("7f", "01"))).hasMessageContaining("link type 1,");
        assertThatThrownBy(() -> frames(SECTION + ETHERNET + packetOn("00"))).hasMessageContaining("link type 1,");
        assertThatThrownBy(() -> frames(SECTION + packetOn("00"))).hasMessageContaining("not described");
        assertThatThrownBy(() -> frames(PCAP + "0000000000000000 05000000 05000000 aa"))
                .hasMessageContaining("cut short after 0");
        assertThatThrownBy(() -> frames(PCAP + "0000000000000000 ffffffff 05000000"))
                .hasMessageContaining("claims 4294967295 bytes");
    }

    private static String packetOn(String interfaceByte) {
        return "06000000 24000000" + interfaceByte + "000000 01000000 02000000 03000000 03000000 aabbcc00 24000000";
    }

    private static List<String> frames(String hex) throws IOException {
        List<String> frames = new ArrayList<>();
        try (CaptureReader reader =
                CaptureReader.of(new ByteArrayInputStream(HexFormat.of().parseHex(hex.replace(" ", ""))), "flight")) {
            while (reader.next()) {
                frames.add(reader.timestampNs() + " " + HexFormat.of().formatHex(reader.frame(), 0, reader.length()));
            }
        }
        return frames;
    }
}
