package tributary.protocol.radiotap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tributary.protocol.Recording;
import tributary.protocol.wfb.AirFrame;

class RadiotapTest {
    private final Radiotap radiotap = new Radiotap();

    @Test
    void itReadsEachAntennaOfAnRtl8812euAndSkipsItsUndeclaredBytes() {
        assertThat(
                        read(
                                "00002b00 2a0008a0 e00800a0 e0080000 10 00 71164001 cb 373003 cba8640000 c8a800640001 000000000002"))
                .isTrue();

        assertThat(List.of(radiotap.length(), radiotap.mhz(), radiotap.mcs(), radiotap.bandwidthMhz()))
                .containsExactly(43, 5745, 3, 20);
        assertThat(antennas()).containsExactly("0: -53/-88", "1: -56/-88");
        assertThat(radiotap.endsWithChecksum()).isTrue();
    }

    @Test
    void aSignalWithNoAntennaNumberIsAntennaZero() {
        assertThat(read("00000900 20000000 c4")).isTrue();

        assertThat(antennas()).containsExactly("0: -60/127");
    }

    @Test
    void itReadsVhtAfterAnAlignedTimestamp() {
        assertThat(read("00002600 010020 80 00000000 00000000 0102030405060708 4000 00 04 71000000 00 00 0000 0000"))
                .isTrue();

        assertThat(List.of(radiotap.mcs(), radiotap.bandwidthMhz())).containsExactly(7, 80);
        assertThat(antennas()).isEmpty();
    }

    @Test
    void aHeaderThatOverrunsItselfIsRefused() {
        assertThat(read("00000800 00000080")).isFalse();
        assertThat(read("00000800 01000000")).isFalse();
        assertThat(read("00000900 00000000")).isFalse();
        assertThat(read("01000800 00000000")).isFalse();
    }

    @Test
    void framesThatAreDamagedOrOurOwnOrNotWfbAreToldApart() {
        byte[] good = Recording.named("h264-small").frames().get(1).bytes();
        byte[] body = Arrays.copyOfRange(good, good[2], good.length);
        byte[] foreign = body.clone();
        foreign[AirFrame.ADDRESS_AT] ^= 1;

        assertThat(kindOf("00000900 02000000 10", body)).isEqualTo(AirFrame.Kind.WFB);
        assertThat(kindOf("00000900 02000000 50", body)).isEqualTo(AirFrame.Kind.BAD_CHECKSUM);
        assertThat(kindOf("00000a00 00800000 0800", body)).isEqualTo(AirFrame.Kind.OWN_INJECTION);
        assertThat(kindOf("00000800 00000000", foreign)).isEqualTo(AirFrame.Kind.FOREIGN);
        assertThat(kindOf("00000800 00000000", Arrays.copyOf(body, 12))).isEqualTo(AirFrame.Kind.FOREIGN);
    }

    private static AirFrame.Kind kindOf(String header, byte[] body) {
        byte[] frame = hex(header + HexFormat.of().formatHex(body));
        return new AirFrame().read(frame, frame.length);
    }

    private boolean read(String header) {
        return radiotap.read(hex(header), hex(header).length);
    }

    private List<String> antennas() {
        return IntStream.range(0, radiotap.antennaCount())
                .mapToObj(slot ->
                        radiotap.antenna(slot) + ": " + radiotap.signalDbm(slot) + "/" + radiotap.noiseDbm(slot))
                .toList();
    }

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }
}
