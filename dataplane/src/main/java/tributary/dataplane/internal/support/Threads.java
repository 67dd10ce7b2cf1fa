package tributary.dataplane.internal.support;

import java.util.concurrent.ThreadFactory;

/** The threads on which the host is waited for, so that no actor ever is. */
public final class Threads {
    private Threads() {}

    public static ThreadFactory named(String name) {
        return work -> {
            var thread = new Thread(work, name);
            thread.setDaemon(true);
            return thread;
        };
    }
}
