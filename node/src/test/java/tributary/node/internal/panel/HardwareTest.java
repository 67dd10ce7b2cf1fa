package tributary.node.internal.panel;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.diozero.api.DigitalInputEvent;
import com.diozero.api.GpioEventTrigger;
import com.diozero.api.GpioPullUpDown;
import com.diozero.api.PinInfo;
import com.diozero.api.function.DeviceEventConsumer;
import com.diozero.internal.spi.GpioDigitalInputDeviceInterface;
import com.diozero.internal.spi.NativeDeviceFactoryInterface;
import com.diozero.sbc.BoardPinInfo;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tributary.device.internal.panel.Bitmap;
import tributary.device.internal.panel.Oled;
import tributary.device.internal.panel.Oled.Controller;
import tributary.device.internal.panel.PanelSettings;
import tributary.device.internal.panel.PanelView;

/** diozero's real drivers, above a simulated I2C bus and simulated pins. */
class HardwareTest {
    private final Map<Integer, DeviceEventConsumer<DigitalInputEvent>> pins = new ConcurrentHashMap<>();
    private final List<String> audited = new CopyOnWriteArrayList<>();
    private final Screen screen = new TextScreen("Title", () -> List.of("Top left", "#".repeat(21)), null);
    private final Bitmap picture = new Bitmap(screen.draw());

    @ParameterizedTest
    @EnumSource(names = {"SSD1306", "SH1106"})
    void eachControllerIsRecognisedShowsThePictureAndIsSwitchedOff(Controller type) {
        var display = new ControllerModel(type);
        try (Hardware hardware = start(display, Controller.AUTO)) {
            await().until(hardware::isPresent);
            assertThat(display.shows(picture)).isTrue();
        }
        assertThat(display.isOn()).isFalse();
        // diozero also sends the SH1106 the SSD1306's addressing mode, 20h, which is not in its command table.
        assertThat(display.unknownCommands()).isSubsetOf(type == Controller.SH1106 ? List.of(0x20) : List.of());
    }

    @Test
    void theOtherControllersBytesGiveNoPicture() {
        var display = new ControllerModel(Controller.SSD1306);
        try (Hardware hardware = start(display, Controller.SH1106)) {
            await().until(hardware::isPresent);
            assertThat(display.shows(picture)).isFalse();
        }
    }

    @Test
    void dimmingLowersTheContrast() {
        var display = new ControllerModel(Controller.SH1106);
        var oled = new Oled(display.bus(), Controller.AUTO);
        oled.show(new PanelView(screen.draw(), false));
        assertThat(display.contrast()).isEqualTo(255);
        oled.show(new PanelView(screen.draw(), true));
        assertThat(display.contrast()).isBetween(1, 32);
    }

    @Test
    void aBouncingButtonCountsOnceAndIsAudited() {
        try (Hardware hardware = start(new ControllerModel(Controller.SSD1306), Controller.AUTO)) {
            await().until(hardware::isPresent);
            assertThat(pins).containsOnlyKeys(5, 6, 13, 19);

            toggle(6, 0, 1, 2, 4, 5, 200, 201, 203);
            toggle(6, 300, 400);
            toggle(5, 500, 600);
            await().until(() -> audited.contains("press B1 on Title"));
            assertThat(audited).containsExactly("press B2 on Title", "press B2 on Title", "press B1 on Title");
        }
    }

    @Test
    void withoutADisplayThePinsAreLeftAlone() {
        var display = new ControllerModel(Controller.SSD1306);
        display.setPlugged(false);
        Hardware hardware = start(display, Controller.AUTO);
        hardware.close();
        assertThat(hardware.isPresent()).isFalse();
        assertThat(pins).isEmpty();
    }

    @Test
    void aDisplayThatLostPowerComesBack() {
        var display = new ControllerModel(Controller.SSD1306);
        Screen clock = new TextScreen("Clock", () -> List.of(Long.toString(System.nanoTime())), null);
        try (Hardware hardware = start(display, Controller.AUTO, clock)) {
            await().until(hardware::isPresent);
            display.setPlugged(false);
            await().until(() -> !hardware.isPresent());
            display.setPlugged(true);
            await().until(() -> hardware.isPresent() && display.isOn());
        }
    }

    /** Pulls a pin to ground at the first time, lets it go at the second, and so on. */
    private void toggle(int gpio, long... timesMs) {
        for (int i = 0; i < timesMs.length; i++) {
            pins.get(gpio).accept(new DigitalInputEvent(gpio, 0, MILLISECONDS.toNanos(timesMs[i]), i % 2 == 1));
        }
    }

    private Hardware start(ControllerModel display, Controller configured) {
        return start(display, configured, screen);
    }

    private Hardware start(ControllerModel display, Controller configured, Screen shown) {
        var header = new BoardPinInfo();
        IntStream.range(0, 28).forEach(gpio -> header.addGpioPinInfo(gpio, gpio, PinInfo.DIGITAL_IN));
        NativeDeviceFactoryInterface board = Stub.of(
                NativeDeviceFactoryInterface.class,
                Map.of(
                        "getBoardPinInfo", args -> header,
                        "provisionDigitalInputDevice", this::pin,
                        "provisionI2CDevice",
                                args -> {
                                    assertThat(args).startsWith(1, 0x3c);
                                    return display.bus();
                                }));
        var panel = new Panel(shown, System.nanoTime());
        return new Hardware(
                new PanelSettings(true, 1, configured),
                () -> board,
                panel,
                (actor, origin, action, outcome) -> audited.add(action));
    }

    @SuppressWarnings("unchecked")
    private Object pin(Object[] request) {
        assertThat(request).endsWith(GpioPullUpDown.PULL_UP, GpioEventTrigger.BOTH);
        int gpio = ((PinInfo) request[0]).getDeviceNumber();
        return Stub.of(
                GpioDigitalInputDeviceInterface.class,
                Map.of(
                        "setListener", args -> pins.put(gpio, (DeviceEventConsumer<DigitalInputEvent>) args[0]),
                        "isOpen", args -> false));
    }
}
