package tributary.device.internal.panel;

import java.nio.file.Files;
import java.nio.file.Path;
import tributary.config.internal.Settings;

/** The keys under {@code panel}. */
public record PanelSettings(boolean hardware, int i2cBus, Oled.Controller display) {
    public static PanelSettings read(Settings settings) {
        return new PanelSettings(
                settings.bool("panel.hardware"),
                settings.integer("panel.i2c-bus", 0, 255),
                settings.choice("panel.display", Oled.Controller.class));
    }

    public boolean mayBeFitted() {
        return hardware && Files.exists(Path.of("/dev/i2c-" + i2cBus));
    }
}
