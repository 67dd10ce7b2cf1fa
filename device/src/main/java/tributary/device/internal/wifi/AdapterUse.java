package tributary.device.internal.wifi;

/** What {@code radio = auto} has an adapter do. */
public enum AdapterUse {
    DRONE,
    MESH,
    /** The user has asked that it be left alone. */
    NONE
}
