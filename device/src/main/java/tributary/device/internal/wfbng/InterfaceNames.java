package tributary.device.internal.wfbng;

final class InterfaceNames {
    private InterfaceNames() {}

    static String check(String name) {
        if (!name.matches("[\\w.-]{1,15}")) {
            throw new IllegalArgumentException("\"" + name + "\" is not the name of a network interface");
        }
        return name;
    }
}
