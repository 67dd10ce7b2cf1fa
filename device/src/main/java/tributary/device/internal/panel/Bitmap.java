package tributary.device.internal.panel;

import java.util.BitSet;

/** A page as the display's pixels. */
public final class Bitmap {
    public static final int WIDTH = 128;
    public static final int HEIGHT = 64;

    private final BitSet lit = new BitSet(WIDTH * HEIGHT);

    public Bitmap(Page page) {
        if (page.qrCode().isEmpty()) {
            drawText(page);
        } else {
            drawWithCode(page);
        }
    }

    public boolean isLit(int x, int y) {
        return lit.get(y * WIDTH + x);
    }

    private void drawWithCode(Page page) {
        var code = new QrModules(page.qrCode(), HEIGHT);
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < HEIGHT; x++) {
                lit.set(y * WIDTH + x, code.isLit(x, y));
            }
        }
        writeBesideCode(0, page.title());
        for (int i = 0; i < page.rows().size(); i++) {
            writeBesideCode(2 + i, page.rows().get(i).text());
        }
        writeBesideCode(1 + Page.ROWS, page.hint());
    }

    private void writeBesideCode(int line, String text) {
        String indented = " ".repeat(HEIGHT / Font.WIDTH + 1) + text;
        write(line, indented.substring(0, Math.min(indented.length(), Page.COLUMNS)));
    }

    private void drawText(Page page) {
        write(0, page.titleBar());
        rule(page.title().length() + 1, Page.COLUMNS - page.badge().length());
        if (!page.badge().isEmpty()) {
            invert(0, Page.COLUMNS - page.badge().length());
        }
        for (int i = 0; i < page.rows().size(); i++) {
            Page.Row row = page.rows().get(i);
            write(1 + i, row.text());
            if (row.selected()) {
                invert(1 + i, 0);
            }
        }
        write(1 + Page.ROWS, page.hint());
    }

    private void write(int line, String text) {
        for (int x = 0; x < text.length() * Font.WIDTH; x++) {
            for (int y = 0; y < Font.HEIGHT; y++) {
                if (Font.inks(text.charAt(x / Font.WIDTH), x % Font.WIDTH, y)) {
                    lit.set((1 + line * Font.HEIGHT + y) * WIDTH + 1 + x);
                }
            }
        }
    }

    /** Sets the title apart, by a line between these columns beside it. */
    private void rule(int from, int to) {
        for (int x = from * Font.WIDTH; x < to * Font.WIDTH; x++) {
            lit.set(Font.HEIGHT / 2 * WIDTH + x);
        }
    }

    /** Turns a line into dark text on a lit bar, from a column to the right edge. */
    private void invert(int line, int column) {
        for (int y = line * Font.HEIGHT; y < (line + 1) * Font.HEIGHT; y++) {
            lit.flip(y * WIDTH + column * Font.WIDTH, (y + 1) * WIDTH);
        }
    }
}
