package tributary.device.internal.wfbng;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a Python literal as a String, Long, Double, Boolean, List, Map or {@link None#NONE}. */
final class PythonLiteral {
    enum None {
        NONE
    }

    private static final int MAX_DEPTH = 32;
    private static final Pattern BLANK = Pattern.compile("(?:[\\s\\h]|#[^\\n]*+|\\\\\\n)*+");
    private static final Pattern QUOTE = Pattern.compile("([rRuU]?)('''|\"\"\"|'|\")");
    private static final Pattern WORD = Pattern.compile("(?:True|False|None)\\b");
    private static final Pattern WHOLE =
            Pattern.compile("([-+]?) *(?:0([xXoObB])([\\p{XDigit}_]+)|(0+|[1-9][\\d_]*))(?![\\w.])");
    private static final Pattern FRACTION =
            Pattern.compile("[-+]?(?:(?:\\d+\\.\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?|\\d+[eE][-+]?\\d+)(?![\\w.])");
    private static final Pattern CODE_POINT = Pattern.compile("x(\\p{XDigit}{2})|u(\\p{XDigit}{4})");

    private final String text;
    private final Matcher matcher;
    private int at;

    private PythonLiteral(String text) {
        this.text = text;
        matcher = BLANK.matcher(text);
    }

    /** Refuses with an IllegalArgumentException that says why. */
    static Object parse(String text) {
        var literal = new PythonLiteral(text);
        Object value = literal.value(0);
        literal.take(BLANK);
        if (literal.at < text.length()) {
            throw new IllegalArgumentException("more follows the value; a comment begins with #");
        }
        return value;
    }

    private Object value(int depth) {
        if (depth > MAX_DEPTH) {
            throw new IllegalArgumentException("the brackets are nested too deeply");
        }
        if (take('[')) {
            return sequence(']', depth);
        }
        if (take('(')) {
            return sequence(')', depth);
        }
        if (take('{')) {
            return dictionary(depth);
        }
        if (take(QUOTE)) {
            return strings();
        }
        if (take(WORD)) {
            return matcher.group().equals("None") ? None.NONE : matcher.group().equals("True");
        }
        if (take(WHOLE)) {
            return whole();
        }
        if (take(FRACTION)) {
            return Double.parseDouble(matcher.group());
        }
        throw new IllegalArgumentException(
                "not a Python value: text needs plain quotes, and a switch is True or False");
    }

    private Object sequence(char close, int depth) {
        List<Object> values = new ArrayList<>();
        while (!take(close)) {
            values.add(value(depth + 1));
            if (!take(',')) {
                expect(close);
                return close == ')' && values.size() == 1 ? values.get(0) : values;
            }
        }
        return values;
    }

    private Map<Object, Object> dictionary(int depth) {
        Map<Object, Object> entries = new LinkedHashMap<>();
        while (!take('}')) {
            Object key = value(depth + 1);
            expect(':');
            entries.put(key, value(depth + 1));
            if (!take(',')) {
                expect('}');
                break;
            }
        }
        return entries;
    }

    private long whole() {
        String base = matcher.group(2);
        int radix = base == null
                ? 10
                : switch (base.toLowerCase(Locale.ROOT)) {
                    case "x" -> 16;
                    case "o" -> 8;
                    default -> 2;
                };
        try {
            return Long.parseLong(
                    matcher.group(1) + matcher.group(base == null ? 4 : 3).replace("_", ""), radix);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("the number is too large, or has a wrong digit", e);
        }
    }

    /** Python joins strings that stand side by side. */
    private String strings() {
        var joined = new StringBuilder();
        do {
            appendString(joined, matcher.group(2), matcher.group(1).equalsIgnoreCase("r"));
            take(BLANK);
        } while (take(QUOTE));
        if (joined.indexOf("\uFFFD") >= 0) {
            throw new IllegalArgumentException("the text is not UTF-8; save the file as UTF-8");
        }
        return joined.toString();
    }

    private void appendString(StringBuilder into, String quote, boolean isRaw) {
        while (!text.startsWith(quote, at)) {
            if (at + 1 >= text.length() || (text.charAt(at) == '\n' && quote.length() == 1)) {
                throw new IllegalArgumentException("a closing quote is missing");
            }
            char next = text.charAt(at++);
            if (next != '\\') {
                into.append(next);
            } else if (isRaw) {
                into.append(next).append(text.charAt(at++));
            } else {
                into.append(escaped());
            }
        }
        at += quote.length();
    }

    private String escaped() {
        if (take(CODE_POINT)) {
            return Character.toString(Integer.parseInt(matcher.group().substring(1), 16));
        }
        char letter = text.charAt(at++);
        return switch (letter) {
            case '\n' -> "";
            case 'n' -> "\n";
            case 't' -> "\t";
            case 'r' -> "\r";
            case '\\', '\'', '"' -> String.valueOf(letter);
            default -> "\\" + letter;
        };
    }

    private void expect(char wanted) {
        if (!take(wanted)) {
            throw new IllegalArgumentException("a " + wanted + " is missing");
        }
    }

    private boolean take(char wanted) {
        take(BLANK);
        boolean found = at < text.length() && text.charAt(at) == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private boolean take(Pattern token) {
        boolean found = matcher.usePattern(token).region(at, text.length()).lookingAt();
        at = found ? matcher.end() : at;
        return found;
    }
}
