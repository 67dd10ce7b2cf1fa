package tributary.node.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Lays out a node's answers for the terminal. */
public final class Table {
    private Table() {}

    /** A column for each named field of the array's objects, or {@code whenEmpty}. */
    public static String of(JsonNode rows, String whenEmpty, String... fields) {
        if (rows.isEmpty()) {
            return whenEmpty;
        }
        List<List<String>> lines = new ArrayList<>();
        lines.add(Arrays.stream(fields)
                .map(field -> field.toUpperCase(Locale.ROOT))
                .toList());
        for (JsonNode row : rows) {
            lines.add(Arrays.stream(fields).map(field -> cell(row.path(field))).toList());
        }
        int[] widths = new int[fields.length];
        lines.forEach(line ->
                Arrays.setAll(widths, i -> Math.max(widths[i], line.get(i).length())));
        return lines.stream().map(line -> pad(line, widths)).collect(Collectors.joining("\n"));
    }

    /** {@code name: value, name: value} for the named fields of one object. */
    public static String line(JsonNode object, String... fields) {
        return Arrays.stream(fields)
                .map(field -> field + ": " + cell(object.path(field)))
                .collect(Collectors.joining(", "));
    }

    /** Names come from other devices, so they lose whatever could steer a terminal. */
    static String cell(JsonNode value) {
        if (value.isNull() || value.isMissingNode()) {
            return "-";
        }
        return (value.isValueNode() ? value.asText() : PlainJson.text(value)).replaceAll("\\p{Cc}", "?");
    }

    private static String pad(List<String> cells, int[] widths) {
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < widths.length; i++) {
            line.append(cells.get(i)).append(" ".repeat(widths[i] - cells.get(i).length() + 2));
        }
        return line.toString().stripTrailing();
    }
}
