package tributary.protocol.internal.air;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AirFormatsTest {
    private static final HexFormat HEX = HexFormat.of();

    @Test
    void aFrameHasTheHeadersOfAStockGroundStation() {
        InjectedFrame frames = new InjectedFrame();
        Modulation stock = new Modulation(1, 20, false, true, true);
        frames.build(stock, 0x7505d690, new byte[1], 0, 1);

        ByteBuffer second = frames.build(stock, 0x7505d690, new byte[] {9, 7, 9}, 1, 1);

        assertThat(HEX.formatHex(second.array(), 0, second.limit()))
                .isEqualTo(
                        "00000d00008008000800373001" + "08010000ffffffffffff57427505d69057427505d690" + "1000" + "07");
    }

    /** 802.11n gives 6.5, 13 and 150 Mbit/s for these. */
    @ParameterizedTest
    @CsvSource({"0, 20, false, 6.5", "1, 20, false, 13", "7, 40, true, 150"})
    void airtimeGrowsAtTheRateOfTheModulation(int mcs, int widthMhz, boolean shortGuard, double mbitPerS) {
        Modulation modulation = new Modulation(mcs, widthMhz, shortGuard, false, false);

        long extraNs = modulation.airtimeNs(3610) - modulation.airtimeNs(100);

        assertThat(extraNs).isEqualTo(Math.round(3510 * 8 * 1000 / mbitPerS));
    }

    @ParameterizedTest
    @CsvSource({
        "'', '', true",
        "0001aa0002bbcc, aa bbcc, true",
        "00000001aa, aa, true",
        "0001aa0005bb, aa, false",
        "0001aa00, aa, false"
    })
    void aTunnelPayloadGivesItsWholePackets(String payload, String packets, boolean isWhole) {
        byte[] bytes = HEX.parseHex("ff" + payload + "ff");
        List<String> read = new ArrayList<>();

        boolean verdict = TunnelPayload.read(
                bytes,
                1,
                bytes.length - 2,
                (buffer, offset, length) -> read.add(HEX.formatHex(buffer, offset, offset + length)));

        assertThat(String.join(" ", read)).isEqualTo(packets);
        assertThat(verdict).isEqualTo(isWhole);
    }
}
