package tributary.device.internal.panel;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;

/** A bitmap font, since a headless Java has no fonts of its own. */
final class Font {
    static final int WIDTH = 6;
    static final int HEIGHT = 9;

    private static final byte[][] GLYPHS = load();

    private Font() {}

    /** Whether a character has ink at a point. Those beyond printable ASCII look like a question mark. */
    static boolean inks(char character, int x, int y) {
        byte[] rows = GLYPHS[character >= ' ' && character <= '~' ? character : '?'];
        return (rows[y] & (0x80 >> x)) != 0;
    }

    private static byte[][] load() {
        var glyphs = new byte[128][HEIGHT];
        try (InputStream in = requireNonNull(Font.class.getResourceAsStream("/tributary/panel/font.txt"))) {
            new String(in.readAllBytes(), US_ASCII)
                    .lines()
                    .skip(1)
                    .forEach(line -> glyphs[line.charAt(0)] = HexFormat.of().parseHex(line.substring(2)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return glyphs;
    }
}
