package tributary.device.internal.wifi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.config.internal.AtomicFiles;
import tributary.config.internal.StoredJson;
import tributary.dataplane.internal.radio.RadioSpec;
import tributary.dataplane.internal.support.Failures;

/** Each adapter's use under {@code radio = auto}, by its permanent MAC, kept in {@code adapters.json}. */
public final class AdapterMemory {
    private static final Logger LOG = LoggerFactory.getLogger(AdapterMemory.class);
    private static final int VERSION = 1;

    record Entry(String mac, AdapterUse use) {
        Entry {
            if (!RadioSpec.Monitor.isMac(mac) || use == null) {
                throw new IllegalArgumentException("not an adapter's entry");
            }
        }
    }

    record Stored(int version, List<Entry> adapters) {
        Stored {
            adapters = List.copyOf(adapters);
        }
    }

    private final Path file;
    private volatile Map<String, AdapterUse> uses = Map.of();

    /** A file that cannot be read is as good as none: the adapters are picked afresh. */
    AdapterMemory(Path file) {
        this.file = file;
        try {
            Map<String, AdapterUse> stored = new TreeMap<>();
            StoredJson.readFile(file, VERSION, Stored.class)
                    .adapters()
                    .forEach(entry -> stored.put(entry.mac(), entry.use()));
            uses = Collections.unmodifiableMap(stored);
        } catch (IOException e) {
            if (Files.exists(file)) {
                LOG.warn("The adapters will be picked afresh: {}", Failures.describe(e));
            }
        }
    }

    public Map<String, AdapterUse> uses() {
        return uses;
    }

    /** In the order of their MACs. */
    public List<String> macsFor(AdapterUse use) {
        return uses.entrySet().stream()
                .filter(entry -> entry.getValue() == use)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Puts them in force without storing them. */
    public void assume(Map<String, AdapterUse> latest) {
        uses = Collections.unmodifiableMap(new TreeMap<>(latest));
    }

    /** They are in force even if this throws, since video must not depend on the disk. */
    void keep(Map<String, AdapterUse> latest) throws IOException {
        assume(latest);
        List<Entry> entries = uses.entrySet().stream()
                .map(entry -> new Entry(entry.getKey(), entry.getValue()))
                .toList();
        AtomicFiles.write(file, StoredJson.write(new Stored(VERSION, entries)));
    }
}
