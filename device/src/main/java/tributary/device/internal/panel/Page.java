package tributary.device.internal.panel;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;

/**
 * What the display shows, as text: a title bar, up to five rows, and a line that says what the buttons do.
 *
 * @param qrCode what a QR code on the left half holds, which leaves ten columns; empty for none
 */
public record Page(String title, String badge, List<Row> rows, String hint, String qrCode) {
    public static final int COLUMNS = 21;
    public static final int ROWS = 5;

    public record Row(String text, boolean selected) {
        public Row {
            text = fit(text, COLUMNS);
        }
    }

    public Page(String title, String badge, List<Row> rows, String hint) {
        this(title, badge, rows, hint, "");
    }

    public static Page besideCode(String title, String qrCode, List<String> lines, String hint) {
        return new Page(title, "", plain(lines), hint, qrCode);
    }

    /** Breaks a text into lines with every character kept, as a password needs. */
    public static List<String> split(String text) {
        return List.of(text.split("(?<=\\G.{" + COLUMNS + "})", 0));
    }

    public static List<Row> plain(List<String> lines) {
        return lines.stream().map(line -> new Row(line, false)).toList();
    }

    /** One line with a text at each edge; the left one gives way. */
    public static String spread(String left, String right) {
        String kept = fit(left, right.isEmpty() ? COLUMNS : COLUMNS - right.length() - 1);
        return kept + " ".repeat(COLUMNS - kept.length() - right.length()) + right;
    }

    /** Breaks a sentence into lines, between words where it can. */
    public static List<String> wrap(String sentence) {
        var lines = new ArrayList<String>();
        String rest = sentence.strip().replaceAll("\\s+", " ");
        while (rest.length() > COLUMNS) {
            int space = rest.lastIndexOf(' ', COLUMNS);
            int end = space > 0 ? space : COLUMNS;
            lines.add(rest.substring(0, end));
            rest = rest.substring(end).strip();
        }
        lines.add(rest);
        return lines;
    }

    String titleBar() {
        return spread(title, badge);
    }

    /** The page for those who cannot see the picture; {@code >} marks the selection. */
    public List<String> lines() {
        var lines = new ArrayList<>(List.of(titleBar().strip()));
        rows.forEach(row -> lines.add(row.selected() ? "> " + row.text() : row.text()));
        lines.add(hint);
        return lines;
    }

    /** The title and the selection. */
    public String summary() {
        return rows.stream()
                .filter(Row::selected)
                .map(row -> " / " + row.text().strip())
                .collect(joining("", title, ""));
    }

    /** Shortens in the middle, because device ids tend to differ at the end. */
    private static String fit(String text, int width) {
        if (text.length() <= width) {
            return text;
        }
        int head = (width - 1) / 2;
        return text.substring(0, head) + "~" + text.substring(text.length() - (width - 1 - head));
    }
}
