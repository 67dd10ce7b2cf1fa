package tributary.device.internal.wfbng;

/**
 * A line of one of WFB-ng's files.
 *
 * @param number from 1; 0 for a default that WFB-ng has built in
 */
public record Line(String file, int number, String text) {
    static final Line BUILT_IN = new Line("", 0, "");

    public String place() {
        return isBuiltIn() ? "WFB-ng's default" : file + ":" + number;
    }

    boolean isBuiltIn() {
        return number == 0;
    }
}
