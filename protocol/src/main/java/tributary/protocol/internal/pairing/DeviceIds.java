package tributary.protocol.internal.pairing;

import java.util.regex.Pattern;

/** What a device may be called. Ids end up in URLs, certificates, file names and host names. */
public final class DeviceIds {
    private static final Pattern FORM = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

    private DeviceIds() {}

    public static boolean isValid(String id) {
        return FORM.matcher(id).matches();
    }

    /** Gives the id back, or throws an IllegalArgumentException that states the rule. */
    public static String check(String id) {
        if (!isValid(id)) {
            throw new IllegalArgumentException(
                    "a device id is 1 to 64 letters, digits, dots, dashes and underscores, and begins with a letter or digit");
        }
        return id;
    }
}
