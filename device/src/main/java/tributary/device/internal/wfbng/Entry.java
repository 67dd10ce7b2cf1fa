package tributary.device.internal.wfbng;

import java.util.List;
import java.util.Map;

/** A value and the line that set it. The accessors refuse another type with an IllegalArgumentException. */
record Entry(Object value, Line line) {
    /** Stands in for a value that could not be read, so that no default takes its place unnoticed. */
    record Unreadable(String reason) {}

    Entry with(Object part) {
        return new Entry(part, line);
    }

    boolean isNone() {
        return value == PythonLiteral.None.NONE;
    }

    String text() {
        return as(String.class, "text in quotes");
    }

    int number(int min, int max) {
        String expected = "a whole number from " + min + " to " + max;
        long number = value instanceof String text && text.matches("-?\\d{1,9}")
                ? Long.parseLong(text)
                : as(Long.class, expected);
        if (number < min || number > max) {
            throw new IllegalArgumentException("Tributary needs " + expected);
        }
        return (int) number;
    }

    boolean isOn() {
        return value instanceof Long number ? number != 0 : as(Boolean.class, "True or False");
    }

    List<?> list() {
        return as(List.class, "a list in [ ]");
    }

    Map<?, ?> dictionary() {
        return as(Map.class, "a dictionary in { }");
    }

    private <T> T as(Class<T> type, String expected) {
        if (!type.isInstance(value)) {
            throw new IllegalArgumentException(
                    value instanceof Unreadable unreadable ? unreadable.reason : "Tributary needs " + expected);
        }
        return type.cast(value);
    }
}
