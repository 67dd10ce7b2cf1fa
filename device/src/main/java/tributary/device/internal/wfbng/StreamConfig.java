package tributary.device.internal.wfbng;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One entry of a profile's {@code streams}: its own keys over those of the sections that it names, the last first. */
final class StreamConfig {
    private final ConfigSections sections;
    private final Entry definition;
    private final Map<?, ?> own;
    private final List<String> inherited = new ArrayList<>();
    private final Set<String> asked =
            new HashSet<>(Set.of("name", "service_type", "profiles", "stream_rx", "stream_tx"));

    StreamConfig(ConfigSections sections, Entry definition) {
        this.sections = sections;
        this.definition = definition;
        own = definition.dictionary();
        Object profiles = own.get("profiles");
        for (Object name :
                profiles == null ? List.of() : definition.with(profiles).list()) {
            inherited.add(0, definition.with(name).text());
        }
        inherited.forEach(sections::use);
    }

    Line line() {
        return definition.line();
    }

    String name() {
        return String.valueOf(own.get("name"));
    }

    String service() {
        return String.valueOf(own.get("service_type"));
    }

    /** The keys of its own that nobody has asked for. */
    List<String> unreadKeys() {
        return own.keySet().stream()
                .map(String::valueOf)
                .filter(key -> !asked.contains(key))
                .toList();
    }

    /** Empty for None, too. */
    Optional<Entry> get(String key) {
        asked.add(key);
        Optional<Entry> entry = Optional.ofNullable(own.get(key)).map(definition::with);
        for (String section : inherited) {
            entry = entry.or(() -> sections.get(section, key));
        }
        return entry.filter(found -> !found.isNone());
    }
}
