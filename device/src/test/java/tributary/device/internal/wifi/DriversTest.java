package tributary.device.internal.wifi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The samples are reconstructed from the drivers' sources; see their README. */
class DriversTest {
    @ParameterizedTest
    @CsvSource({
        "rtl88x2eu,      true,  false, false, false",
        "rtl88x2eu-mesh, true,  true,  false, false",
        "rtl88xxau_wfb,  true,  false, false, false",
        "mt76x2u,        true,  true,  true,  true",
        "mt7921u,        true,  false, false, true",
        "brcmfmac,       false, false, false, false"
    })
    void tellsWhatEachDriverCanDo(String driver, boolean monitor, boolean mesh, boolean twoMeshes, boolean htIbss)
            throws IOException {
        Phy phy = Phy.parse(FakeDevice.phyOf(driver));

        assertThat(phy.modes().contains(Phy.MONITOR)).isEqualTo(monitor);
        assertThat(phy.modes().contains(Phy.MESH_POINT)).isEqualTo(mesh);
        assertThat(phy.twoMeshes()).isEqualTo(twoMeshes);
        assertThat(phy.htIbss()).isEqualTo(htIbss);
        assertThat(phy.sendingMhz(36)).isEqualTo(5180);
        assertThat(phy.mayListenOn(149)).isTrue();
    }

    @Test
    void keepsThe6GhzBandApartFromTheTopOfRealteksRange() throws IOException {
        assertThat(Phy.parse(FakeDevice.phyOf("rtl88x2eu")).mayListenOn(6005)).isTrue();
        assertThat(Phy.parse(FakeDevice.phyOf("mt7921u")).channels()).noneMatch(channel -> channel.mhz() > 5900);
    }
}
