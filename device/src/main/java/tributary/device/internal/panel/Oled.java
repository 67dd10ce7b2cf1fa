package tributary.device.internal.panel;

import com.diozero.api.I2CDeviceInterface;
import com.diozero.api.RuntimeIOException;
import com.diozero.devices.oled.MonochromeSsdOled;
import com.diozero.devices.oled.SH1106;
import com.diozero.devices.oled.SSD1306;
import com.diozero.devices.oled.SsdOledCommunicationChannel.I2cCommunicationChannel;
import org.jspecify.annotations.Nullable;

/** The display on the I2C bus. Its methods throw {@link RuntimeIOException} when it does not answer. */
public final class Oled implements AutoCloseable {
    private static final byte BRIGHT = (byte) 0xff;
    private static final byte DIM = 0x08;
    private static final int STATUS_REGISTER = 0;
    private static final int SH1106_STATUS_ID = 0x08;

    public enum Controller {
        AUTO,
        SSD1306,
        SH1106
    }

    private final MonochromeSsdOled driver;
    private @Nullable PanelView shown;

    public Oled(I2CDeviceInterface bus, Controller controller) {
        var channel = new I2cCommunicationChannel(bus);
        boolean sh1106 = controller == Controller.AUTO ? answersAsSh1106(bus) : controller == Controller.SH1106;
        driver = sh1106 ? new SH1106(channel) : new SSD1306(channel, MonochromeSsdOled.Height.TALL);
    }

    /** Sends only when something changed: a frame takes a tenth of a second at 100 kHz. */
    public void show(PanelView view) {
        if (view.equals(shown)) {
            return;
        }
        var bitmap = new Bitmap(view.page());
        for (int y = 0; y < Bitmap.HEIGHT; y++) {
            for (int x = 0; x < Bitmap.WIDTH; x++) {
                driver.setPixel(x, y, bitmap.isLit(x, y));
            }
        }
        driver.setContrast(view.dimmed() ? DIM : BRIGHT);
        driver.show();
        shown = view;
    }

    /** Blanks the display, so that a stopped node does not go on showing figures. */
    @Override
    public void close() {
        driver.close();
    }

    // Neither data sheet promises these bits, hence the setting that overrides them.
    private static boolean answersAsSh1106(I2CDeviceInterface bus) {
        return (bus.readByteData(STATUS_REGISTER) & 0x0f) == SH1106_STATUS_ID;
    }
}
