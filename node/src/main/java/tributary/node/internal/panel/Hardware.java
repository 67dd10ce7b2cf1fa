package tributary.node.internal.panel;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.diozero.api.DigitalInputDevice;
import com.diozero.api.GpioEventTrigger;
import com.diozero.api.GpioPullUpDown;
import com.diozero.api.I2CDevice;
import com.diozero.api.RuntimeIOException;
import com.diozero.internal.spi.NativeDeviceFactoryInterface;
import com.diozero.sbc.DeviceFactoryHelper;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.device.internal.panel.Button;
import tributary.device.internal.panel.Debouncer;
import tributary.device.internal.panel.Oled;
import tributary.device.internal.panel.PanelSettings;
import tributary.node.internal.api.AuditTrail;

/** Keeps the display and the buttons in step with the panel, on a thread of its own. */
final class Hardware implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Hardware.class);
    private static final int DISPLAY_ADDRESS = 0x3c;
    private static final long REDRAW_MS = 250;
    private static final long RETRY_MS = 2000;

    private final PanelSettings settings;
    private final Supplier<NativeDeviceFactoryInterface> board;
    private final Panel panel;
    private final AuditTrail audit;
    private final BlockingQueue<Button> presses = new ArrayBlockingQueue<>(8);
    private final List<DigitalInputDevice> buttons = new ArrayList<>();
    private final Thread thread = new Thread(this::run, "front-panel");
    private volatile boolean present;

    Hardware(PanelSettings settings, Panel panel, AuditTrail audit) {
        this(settings, DeviceFactoryHelper::getNativeDeviceFactory, panel, audit);
    }

    Hardware(PanelSettings settings, Supplier<NativeDeviceFactoryInterface> board, Panel panel, AuditTrail audit) {
        this.settings = settings;
        this.board = board;
        this.panel = panel;
        this.audit = audit;
        thread.setDaemon(true);
        thread.start();
    }

    boolean isPresent() {
        return present;
    }

    @Override
    public void close() {
        thread.interrupt();
        try {
            thread.join(RETRY_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try (I2CDevice bus = I2CDevice.builder(DISPLAY_ADDRESS)
                .setDeviceFactory(board.get())
                .setController(settings.i2cBus())
                .build()) {
            Oled display = new Oled(bus, settings.display());
            // Only now: on a device with no display, these pins may belong to something else.
            claimButtons();
            serve(bus, display);
        } catch (RuntimeException | LinkageError e) {
            LOG.info("No front panel on I2C bus {}: {}", settings.i2cBus(), e.getMessage());
        } finally {
            present = false;
            buttons.forEach(DigitalInputDevice::close);
        }
    }

    private void serve(I2CDevice bus, Oled first) {
        Oled display = first;
        try {
            while (true) {
                try {
                    display.show(panel.view(System.nanoTime()));
                    present = true;
                } catch (RuntimeIOException e) {
                    LOG.warn("The front panel's display stopped answering; check its cable: {}", e.getMessage());
                    present = false;
                    display = awaitDisplay(bus);
                    continue;
                }
                Button pressed = presses.poll(REDRAW_MS, MILLISECONDS);
                if (pressed != null) {
                    String pressedOn = panel.press(pressed, System.nanoTime());
                    audit.record("panel", "buttons", "press " + pressed + " on " + pressedOn, "ok");
                }
            }
        } catch (InterruptedException e) {
            if (present) {
                display.close();
            }
        }
    }

    /** A display that lost power has to be set up again, and presses made while it was dark do not count. */
    private Oled awaitDisplay(I2CDevice bus) throws InterruptedException {
        while (true) {
            Thread.sleep(RETRY_MS);
            presses.clear();
            try {
                return new Oled(bus, settings.display());
            } catch (RuntimeIOException e) {
                LOG.debug("Still no display", e);
            }
        }
    }

    private void claimButtons() {
        for (Button button : Button.values()) {
            try {
                DigitalInputDevice pin = DigitalInputDevice.Builder.builder(button.gpio())
                        .setDeviceFactory(board.get())
                        .setPullUpDown(GpioPullUpDown.PULL_UP)
                        .setTrigger(GpioEventTrigger.BOTH)
                        .build();
                buttons.add(pin);
                var debouncer = new Debouncer();
                pin.addListener(edge -> {
                    if (debouncer.isPress(edge.isActive(), edge.getNanoTime()) && !presses.offer(button)) {
                        LOG.debug("Dropped a press of {}: too many are waiting", button);
                    }
                });
            } catch (RuntimeException e) {
                LOG.warn("Button {} on GPIO {} will not work: {}", button, button.gpio(), e.getMessage());
            }
        }
    }
}
