package tributary.node.internal.access;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.dataplane.internal.support.Subscription;

/** The open streams and video sessions, each waiting to be told that its caller's access has ended. */
final class AccessSubscriptions {
    private static final Logger log = LoggerFactory.getLogger(AccessSubscriptions.class);

    private record Watch(BooleanSupplier stillAllowed, Runnable onEnd) {}

    private final Map<Object, Watch> watches = new ConcurrentHashMap<>();

    Subscription add(BooleanSupplier stillAllowed, Runnable onEnd) {
        Object key = new Object();
        Watch watch = new Watch(stillAllowed, onEnd);
        watches.put(key, watch);
        // The access may have ended since the request was let in.
        check(key, watch);
        return () -> watches.remove(key);
    }

    void checkAll() {
        watches.forEach(this::check);
    }

    private void check(Object key, Watch watch) {
        if (!watch.stillAllowed().getAsBoolean() && watches.remove(key) != null) {
            try {
                watch.onEnd().run();
            } catch (RuntimeException e) {
                log.error("A stream did not close cleanly", e);
            }
        }
    }
}
