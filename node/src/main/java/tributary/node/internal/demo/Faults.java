package tributary.node.internal.demo;

/** What the visitor has made go wrong on board. */
record Faults(boolean batteryLow, boolean gpsLost, boolean failsafe) {
    static final Faults NONE = new Faults(false, false, false);
}
