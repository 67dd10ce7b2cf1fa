package tributary.node.internal.access;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor.DiscardPolicy;
import tributary.node.internal.api.ApiException;

/** The thread on which database work is done that no request waits for. */
final class Chores implements AutoCloseable {
    private final ScheduledThreadPoolExecutor thread =
            new ScheduledThreadPoolExecutor(1, work -> new Thread(work, "access"), new DiscardPolicy());
    private final Set<Runnable> due = ConcurrentHashMap.newKeySet();

    /** Asking again for a chore that has not yet begun adds nothing. */
    void soon(Runnable chore) {
        if (due.add(chore)) {
            thread.execute(() -> {
                due.remove(chore);
                attempt(chore);
            });
        }
    }

    void every(Duration period, Runnable chore) {
        Future<?> unused =
                thread.scheduleWithFixedDelay(() -> attempt(chore), period.toMillis(), period.toMillis(), MILLISECONDS);
    }

    @Override
    public void close() {
        thread.shutdown();
        try {
            thread.awaitTermination(5, SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static void attempt(Runnable chore) {
        try {
            chore.run();
        } catch (ApiException logged) {
            // The database has failed, and the next chore will try it again.
        }
    }
}
