package tributary.device.internal.wfbng;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a WFB-ng ground station's files come to. Every line that sets something is either carried over or left, with a reason. */
public final class Import {
    public record Setting(String key, Object value, Line source) {}

    public record Left(Line line, String reason) {}

    private final Map<String, Setting> settings = new LinkedHashMap<>();
    private final Map<Line, String> left = new LinkedHashMap<>();
    private final List<String> notes = new ArrayList<>();

    public List<Setting> settings() {
        return List.copyOf(settings.values());
    }

    public List<Left> left() {
        return left.entrySet().stream()
                .map(entry -> new Left(entry.getKey(), entry.getValue()))
                .sorted(Comparator.comparing((Left each) -> each.line.file())
                        .thenComparingInt(each -> each.line.number()))
                .toList();
    }

    /** Where a setting that was carried over works differently here. */
    public List<String> notes() {
        return notes.stream().distinct().toList();
    }

    void set(String key, Object value, Line source) {
        settings.put(key, new Setting(key, value, source));
    }

    /** Adds to a setting that is a list. */
    void add(String key, String value, Line source) {
        Setting before = settings.get(key);
        List<Object> values =
                new ArrayList<>(before != null && before.value instanceof List<?> list ? list : List.of());
        values.add(value);
        set(key, values, source);
    }

    /** The first reason for a line stands. */
    void leave(Line line, String reason) {
        if (!line.isBuiltIn()) {
            left.putIfAbsent(line, reason);
        }
    }

    void note(String text) {
        notes.add(text);
    }
}
