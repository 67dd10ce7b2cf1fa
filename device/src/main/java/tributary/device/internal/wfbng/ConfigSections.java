package tributary.device.internal.wfbng;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code wifibroadcast.cfg} laid over WFB-ng's defaults. It remembers which lines have been asked for. */
final class ConfigSections {
    private static final Pattern HEADER = Pattern.compile("\\[([^]]+)].*");
    private static final Pattern ASSIGNMENT = Pattern.compile("([^=:]+)[=:](.*)", Pattern.DOTALL);
    private static final Pattern REFERENCE = Pattern.compile("%(?:(%)|\\((\\w+)\\.(\\w+)\\)[sd])?");
    private static final int LONGEST_TEXT = 4096;
    /** Python's INI reader gives this section's keys to every other section of the file. */
    private static final String SHARED = "DEFAULT";

    private final Map<String, Map<String, Entry>> written = new LinkedHashMap<>();
    private final Map<String, Map<String, Object>> builtIn = StockDefaults.sections();
    private final Set<Line> asked = new HashSet<>();
    private final Set<String> askedSections = new HashSet<>(Set.of(SHARED));
    private final Import result;

    /** Lines that are no settings are left in the result at once. */
    ConfigSections(String file, String text, Import result) {
        this.result = result;
        List<String> lines = text.lines().toList();
        String section = "";
        for (int at = 0; at < lines.size(); at++) {
            String stripped = strip(lines.get(at));
            if (isBlankOrComment(stripped)) {
                continue;
            }
            var line = new Line(file, at + 1, stripped);
            Matcher header = HEADER.matcher(stripped);
            Matcher assignment = ASSIGNMENT.matcher(stripped);
            if (header.matches()) {
                section = header.group(1);
                written.computeIfAbsent(section, name -> new HashMap<>());
            } else if (section.isEmpty() || !assignment.matches()) {
                result.leave(line, section.isEmpty() ? "it stands before any [section]" : "it is not key = value");
            } else {
                var value = new StringBuilder(assignment.group(2));
                at = appendContinuation(lines, at, value);
                put(section, strip(assignment.group(1)).toLowerCase(Locale.ROOT), value.toString(), line);
            }
        }
        if (written.isEmpty() && !result.left().isEmpty()) {
            throw new IllegalArgumentException(file + " has no [section], so it is not WFB-ng's wifibroadcast.cfg");
        }
    }

    Optional<Entry> get(String section, String key) {
        askedSections.add(section);
        Optional<Entry> entry = find(section, key);
        entry.ifPresent(found -> asked.add(found.line()));
        return entry;
    }

    /** Marks a section as one that the ground station reads, though none of its keys may be asked for. */
    void use(String section) {
        askedSections.add(section);
    }

    /** Leaves each line that nobody asked for. The function gives the reason for a key and its entry, or none if it does no harm. */
    void leaveTheRest(BiFunction<String, Entry, Optional<String>> reason) {
        written.forEach((section, entries) -> entries.forEach((key, entry) -> {
            if (!askedSections.contains(section)) {
                result.leave(entry.line(), "this ground station does not use [" + section + "]");
            } else if (!asked.contains(entry.line())) {
                reason.apply(key, entry).ifPresent(why -> result.leave(entry.line(), why));
            }
        }));
    }

    private Optional<Entry> find(String section, String key) {
        return Optional.ofNullable(written.get(section))
                .map(entries -> entries.getOrDefault(
                        key, written.getOrDefault(SHARED, Map.of()).get(key)))
                .or(() -> Optional.ofNullable(
                                builtIn.getOrDefault(section, Map.of()).get(key))
                        .map(value -> new Entry(value, Line.BUILT_IN)));
    }

    /** Lines that are indented further go on with the value. Returns the last of them. */
    private static int appendContinuation(List<String> lines, int first, StringBuilder value) {
        int last = first;
        for (int at = first + 1; at < lines.size(); at++) {
            String stripped = strip(lines.get(at));
            if (!isBlankOrComment(stripped)) {
                if (indent(lines.get(at)) <= indent(lines.get(first))) {
                    break;
                }
                value.append('\n').append(stripped);
                last = at;
            }
        }
        return last;
    }

    private void put(String section, String key, String literal, Line line) {
        Object value;
        try {
            value = PythonLiteral.parse(literal);
            value = value instanceof String text ? substitute(text) : value;
        } catch (IllegalArgumentException e) {
            String reason = e.getMessage()
                    + (literal.contains("\n") ? " (the indented lines below it count as part of it)" : "");
            value = new Entry.Unreadable(reason);
            result.leave(line, reason);
        }
        Entry earlier =
                written.computeIfAbsent(section, name -> new HashMap<>()).put(key, new Entry(value, line));
        if (earlier != null) {
            result.leave(earlier.line(), "line " + line.number() + " sets it again");
        }
    }

    private String substitute(String text) {
        String whole = REFERENCE.matcher(text).replaceAll(reference -> {
            if (reference.group(1) != null) {
                return "%";
            }
            if (reference.group(2) == null) {
                throw new IllegalArgumentException("a % must be written %%");
            }
            Object value = find(reference.group(2), reference.group(3))
                    .map(Entry::value)
                    .orElse(PythonLiteral.None.NONE);
            if (!(value instanceof String || value instanceof Long) || text.length() > LONGEST_TEXT) {
                throw new IllegalArgumentException(reference.group() + " names no text or number that is set above it");
            }
            return Matcher.quoteReplacement(value.toString());
        });
        if (whole.length() > LONGEST_TEXT) {
            throw new IllegalArgumentException("the text is longer than " + LONGEST_TEXT + " characters");
        }
        return whole;
    }

    private static boolean isBlankOrComment(String stripped) {
        return stripped.isEmpty() || stripped.startsWith("#") || stripped.startsWith(";");
    }

    private static int indent(String line) {
        return line.length() - plainSpaces(line).stripLeading().length();
    }

    private static String strip(String line) {
        return line.substring(
                indent(line),
                Math.max(indent(line), plainSpaces(line).stripTrailing().length()));
    }

    /** Text that was pasted from a web page has no-break spaces. */
    private static String plainSpaces(String line) {
        return line.replace('\u00a0', ' ');
    }
}
