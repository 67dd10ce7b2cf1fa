package tributary.node.internal.core;

import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a node's features offer each other, and what must be closed when it stops. */
public final class Services {
    private static final Logger log = LoggerFactory.getLogger(Services.class);

    private final Map<Class<?>, Object> byType = new ConcurrentHashMap<>();
    private final Deque<AutoCloseable> open = new ConcurrentLinkedDeque<>();

    <T> void put(Class<T> type, T part) {
        byType.put(type, part);
    }

    <T> Optional<T> find(Class<T> type) {
        return Optional.ofNullable(byType.get(type)).map(type::cast);
    }

    public void onClose(AutoCloseable resource) {
        open.push(resource);
    }

    public synchronized void closeAll() {
        for (AutoCloseable resource = open.poll(); resource != null; resource = open.poll()) {
            try {
                resource.close();
            } catch (Exception e) {
                log.warn("A part of the node did not stop cleanly", e);
            }
        }
    }
}
