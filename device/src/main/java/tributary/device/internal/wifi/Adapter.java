package tributary.device.internal.wifi;

/**
 * A WiFi interface at one moment.
 *
 * @param index changes when the adapter is plugged in again
 * @param phy the radio, which several interfaces may share
 */
public record Adapter(
        String name, int index, String phy, String mac, String driver, boolean usb, boolean monitor, boolean up) {}
