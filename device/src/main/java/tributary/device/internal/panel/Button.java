package tributary.device.internal.panel;

/** The four buttons, from left to right. */
public enum Button {
    B1(5),
    B2(6),
    B3(13),
    B4(19);

    private final int gpio;

    Button(int gpio) {
        this.gpio = gpio;
    }

    public int gpio() {
        return gpio;
    }
}
