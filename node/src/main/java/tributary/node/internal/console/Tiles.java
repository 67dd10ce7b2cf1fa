package tributary.node.internal.console;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where browsers get the map's tiles. The URL's host goes into the page's security policy, so its form is strict.
 *
 * @param tileUrl empty for a plain grid
 */
record Tiles(String tileUrl, String tileCredit) {
    private static final int MAX_LENGTH = 500;
    private static final Pattern URL = Pattern.compile("(https?://(?:\\{s}\\.)?[A-Za-z0-9.-]+(?::[0-9]{1,5})?)"
            + "/(?:[A-Za-z0-9._~:/?@!$&()*+,;=%-]|\\{(?:[xyzr]|-y)})*+");

    Tiles {
        checkUrl(tileUrl);
        checkCredit(tileCredit);
    }

    static String checkUrl(String url) {
        boolean complete = url.contains("{z}") && url.contains("{x}") && (url.contains("{y}") || url.contains("{-y}"));
        if (!url.isEmpty()
                && (url.length() > MAX_LENGTH || !complete || !URL.matcher(url).matches())) {
            throw new IllegalArgumentException(
                    "a tile URL has the form https://HOST/{z}/{x}/{y}.png, in at most " + MAX_LENGTH + " characters");
        }
        return url;
    }

    static String checkCredit(String credit) {
        if (credit.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("a tile credit has at most " + MAX_LENGTH + " characters");
        }
        return credit;
    }

    /** The tiles' origin as a Content-Security-Policy names it; empty without tiles. */
    String policySource() {
        Matcher url = URL.matcher(tileUrl);
        return url.matches() ? url.group(1).replace("{s}", "*") : "";
    }
}
