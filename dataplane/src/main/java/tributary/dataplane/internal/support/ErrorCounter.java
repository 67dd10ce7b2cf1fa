package tributary.dataplane.internal.support;

import java.util.HashSet;
import java.util.Set;
import org.slf4j.LoggerFactory;

/** Counts the exceptions that a loop survives, and logs each distinct one once. For one thread. */
public final class ErrorCounter {

    private static final int MAX_DISTINCT = 32;

    private final String loopName;
    private final Set<String> logged = new HashSet<>();
    private long count;

    public ErrorCounter(String loopName) {
        this.loopName = loopName;
    }

    public void record(RuntimeException error) {
        count++;
        StackTraceElement[] stack = error.getStackTrace();
        String place = error.getClass().getName() + (stack.length == 0 ? "" : stack[0]);
        if (logged.size() < MAX_DISTINCT && logged.add(place)) {
            LoggerFactory.getLogger(ErrorCounter.class)
                    .error("{} lost a packet to a bug, which is logged only once", loopName, error);
        }
    }

    public long count() {
        return count;
    }
}
