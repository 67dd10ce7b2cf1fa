package tributary.lab.internal.flight;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Waiting, for experiments that run as one script. */
public final class Wait {
    private static final Duration POLL = Duration.ofMillis(100);

    public interface Condition {
        boolean holds() throws IOException;
    }

    private Wait() {}

    /** Throws when the limit is over. */
    public static void until(String expectation, Duration limit, Condition condition) throws IOException {
        if (!within(limit, condition)) {
            throw new IOException("waited " + limit.toSeconds() + " s in vain until " + expectation);
        }
    }

    public static boolean within(Duration limit, Condition condition) throws IOException {
        long endNs = System.nanoTime() + limit.toNanos();
        while (!condition.holds()) {
            if (System.nanoTime() - endNs > 0) {
                return false;
            }
            sleep(POLL);
        }
        return true;
    }

    public static void sleep(Duration duration) {
        long endNs = System.nanoTime() + duration.toNanos();
        for (long leftNs = duration.toNanos(); leftNs > 0; leftNs = endNs - System.nanoTime()) {
            LockSupport.parkNanos(leftNs);
        }
    }
}
