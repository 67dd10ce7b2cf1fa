package tributary.device.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.zxing.BinaryBitmap;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.ReaderException;
import com.google.zxing.client.result.ResultParser;
import com.google.zxing.client.result.WifiParsedResult;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tributary.device.internal.hotspot.Hotspot;

/** ZXing, which many phones use, reads the whole display as a camera would see it in its dark bezel. */
class QrCodeTest {
    private static final int ZOOM = 4;
    private static final int BEZEL = 8;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Tributary-7f3a|abcdefgh2345",
                "A crew; with: \"marks\", and \\ 32|a password of the greatest length; it has: sixty-three letters."
            })
    void aPhoneReadsTheNetworkOffTheDisplay(String ssid, String password) throws ReaderException {
        var hotspot = new Hotspot.Status(Hotspot.State.UP, ssid, password, "", "", null, null);
        var display = new Bitmap(Page.besideCode("Hotspot", hotspot.joinCode(), List.of("Scan to", "join"), "4:back"));

        var network = (WifiParsedResult) ResultParser.parseResult(new QRCodeReader().decode(photograph(display)));

        assertThat(List.of(network.getSsid(), network.getPassword(), network.getNetworkEncryption()))
                .containsExactly(ssid, password, "WPA");
    }

    private static BinaryBitmap photograph(Bitmap display) {
        int width = (Bitmap.WIDTH + 2 * BEZEL) * ZOOM;
        int height = (Bitmap.HEIGHT + 2 * BEZEL) * ZOOM;
        int[] pixels = new int[width * height];
        for (int y = 0; y < Bitmap.HEIGHT * ZOOM; y++) {
            for (int x = 0; x < Bitmap.WIDTH * ZOOM; x++) {
                pixels[(y + BEZEL * ZOOM) * width + BEZEL * ZOOM + x] = display.isLit(x / ZOOM, y / ZOOM) ? -1 : 0;
            }
        }
        return new BinaryBitmap(new HybridBinarizer(new RGBLuminanceSource(width, height, pixels)));
    }
}
