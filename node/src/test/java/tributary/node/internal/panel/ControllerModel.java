package tributary.node.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;

import com.diozero.api.RuntimeIOException;
import com.diozero.internal.spi.InternalI2CDeviceInterface;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import tributary.device.internal.panel.Bitmap;
import tributary.device.internal.panel.Oled;

/**
 * An SSD1306 or SH1106 behind a 128 x 64 module, after the I2C framing and command tables of their data sheets. It
 * takes the bytes on the bus and says what the glass shows.
 */
final class ControllerModel {
    private static final int CONTINUATION = 0x80;
    private static final int DATA = 0x40;
    private static final int HORIZONTAL_ADDRESSING = 0;
    private static final Map<Integer, Integer> COMMON_ARGUMENTS =
            Map.of(0x81, 1, 0xa8, 1, 0xad, 1, 0xd3, 1, 0xd5, 1, 0xd9, 1, 0xda, 1, 0xdb, 1);
    private static final Map<Integer, Integer> SSD1306_ARGUMENTS = Map.of(0x20, 1, 0x21, 2, 0x22, 2, 0x8d, 1);

    private final boolean sh1106;
    private final int columns;
    private final byte[][] ram;
    private final Map<Integer, List<Integer>> registers = new HashMap<>();
    private final List<Integer> command = new ArrayList<>();
    private final Set<Integer> unknownCommands = new TreeSet<>();
    private int page;
    private int column;
    private boolean plugged = true;

    ControllerModel(Oled.Controller type) {
        sh1106 = type == Oled.Controller.SH1106;
        columns = sh1106 ? 132 : 128;
        ram = new byte[8][columns];
    }

    InternalI2CDeviceInterface bus() {
        return Stub.of(
                InternalI2CDeviceInterface.class,
                Map.of(
                        "writeBytes", args -> write((byte[]) args[0]),
                        "readByteData", args -> status(),
                        "isOpen", args -> true,
                        "close", args -> null));
    }

    /** Unplugging takes its power, and with it every setting. */
    synchronized void setPlugged(boolean plugged) {
        this.plugged = plugged;
        registers.clear();
        command.clear();
    }

    synchronized Set<Integer> unknownCommands() {
        return Set.copyOf(unknownCommands);
    }

    synchronized int contrast() {
        return register(0x81, 0x7f);
    }

    /** Modules have no supply for the glass but the controller's own: 8D 14 on the SSD1306, AD 8B on the SH1106. */
    synchronized boolean isOn() {
        boolean powered = sh1106 ? register(0xad, 0x8b) == 0x8b : register(0x8d, 0x10) == 0x14;
        return powered && register(0xae, 0) == 1;
    }

    synchronized boolean shows(Bitmap bitmap) {
        boolean allRowsInOrder = register(0xa8, 63) == 63 && register(0xda, 0x12) == 0x12;
        boolean followsRam = register(0xa4, 0) == 0;
        boolean same = isOn() && allRowsInOrder && followsRam;
        for (int i = 0; same && i < Bitmap.WIDTH * Bitmap.HEIGHT; i++) {
            same = isLit(i % Bitmap.WIDTH, i / Bitmap.WIDTH) == bitmap.isLit(i % Bitmap.WIDTH, i / Bitmap.WIDTH);
        }
        return same;
    }

    /** The glass is wired from the last segment and common down, and sits in the middle of the SH1106's 132 columns. */
    private boolean isLit(int x, int y) {
        int segment = columns - 1 - (columns - Bitmap.WIDTH) / 2 - x;
        int ramColumn = register(0xa0, 0) == 1 ? columns - 1 - segment : segment;
        int scanned = register(0xc0, 0) == 8 ? y : 63 - y;
        int row = (scanned + register(0x40, 0) + register(0xd3, 0)) % 64;
        return ((ram[row / 8][ramColumn] >> (row % 8)) & 1) != register(0xa6, 0);
    }

    private synchronized Object status() {
        requirePlugged();
        return (byte) ((isOn() ? 0 : 0x40) | (sh1106 ? 0x08 : 0x06));
    }

    private synchronized Object write(byte[] transfer) {
        requirePlugged();
        int at = 0;
        while (at < transfer.length) {
            int control = transfer[at++] & 0xff;
            assertThat(control & 0x3f).as("the low bits of a control byte").isZero();
            int end = (control & CONTINUATION) != 0 ? at + 1 : transfer.length;
            for (; at < end; at++) {
                if ((control & DATA) != 0) {
                    store(transfer[at]);
                } else {
                    decode(transfer[at] & 0xff);
                }
            }
        }
        return null;
    }

    private void store(byte pixels) {
        assertThat(command).as("data in the middle of a command").isEmpty();
        ram[page][column++] = pixels;
        if (register(0x20, 2) == HORIZONTAL_ADDRESSING
                && column > registers.get(0x21).get(1)) {
            column = register(0x21, 0);
            page = page == registers.get(0x22).get(1) ? register(0x22, 0) : page + 1;
        }
        column %= columns;
    }

    private void decode(int value) {
        command.add(value);
        int opcode = command.get(0);
        int arguments = COMMON_ARGUMENTS.getOrDefault(opcode, sh1106 ? 0 : SSD1306_ARGUMENTS.getOrDefault(opcode, 0));
        if (command.size() <= arguments) {
            return;
        }
        if (arguments == 0) {
            execute(opcode);
        } else {
            registers.put(opcode, List.copyOf(command.subList(1, command.size())));
            column = opcode == 0x21 ? command.get(1) : column;
            page = opcode == 0x22 ? command.get(1) : page;
        }
        command.clear();
    }

    private void execute(int opcode) {
        if (opcode < 0x10) {
            column = (column & 0xf0) | opcode;
        } else if (opcode < 0x20) {
            column = (column & 0x0f) | ((opcode & 0x0f) << 4);
        } else if ((opcode & ~7) == 0xb0) {
            page = opcode & 7;
        } else if (sh1106 && (opcode & ~3) == 0x30) {
            registers.put(0x30, List.of(opcode & 3));
        } else if ((opcode & ~0x3f) == 0x40) {
            registers.put(0x40, List.of(opcode & 0x3f));
        } else if ((opcode & ~8) == 0xc0) {
            registers.put(0xc0, List.of(opcode & 8));
        } else if (Set.of(0xa0, 0xa4, 0xa6, 0xae).contains(opcode & ~1)) {
            registers.put(opcode & ~1, List.of(opcode & 1));
        } else {
            unknownCommands.add(opcode);
        }
    }

    private int register(int opcode, int afterReset) {
        return registers.getOrDefault(opcode, List.of(afterReset)).get(0);
    }

    private void requirePlugged() {
        if (!plugged) {
            throw new RuntimeIOException("no acknowledgement");
        }
    }
}
