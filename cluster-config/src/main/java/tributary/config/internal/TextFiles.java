package tributary.config.internal;

import java.nio.charset.Charset;
import java.util.HexFormat;

/** Reads text as people's editors save it. */
public final class TextFiles {
    private TextFiles() {}

    /** Follows a byte-order mark, ends every line with \n, and leaves U+FFFD where the bytes are not UTF-8. */
    public static String decode(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        String encoding = "UTF-8";
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            encoding = "UTF-32";
        } else if (start.startsWith("fffe") || start.startsWith("feff")) {
            encoding = "UTF-16";
        }
        return new String(bytes, Charset.forName(encoding))
                .replace("\uFEFF", "")
                .replaceAll("\r\n?", "\n");
    }
}
