package tributary.lab.internal.combine;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import tributary.lab.internal.flight.Feed;

/** A feed at the end of a mesh path, which delays packets and keeps their order. */
final class DelayedFeed implements Feed {
    /** Keeps two packets apart, in spite of the time that scheduling them takes. */
    private static final long SPACING_NS = 50_000;

    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final Feed feed;
    private final Scenario.Source source;
    private final Random random;
    private long dueNs = System.nanoTime();

    DelayedFeed(Feed feed, Scenario.Source source, long seed) {
        this.feed = feed;
        this.source = source;
        this.random = new Random(seed);
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A packet that is not sent counts as missed.
    public void deliver(byte[] packet, int length) {
        byte[] copy = Arrays.copyOf(packet, length);
        long delayNs = (long) (1e6 * (source.delayMs() + source.jitterMs() * random.nextDouble()));
        dueNs = Math.max(dueNs + SPACING_NS, System.nanoTime() + delayNs);
        timer.schedule(
                () -> {
                    feed.deliver(copy, length);
                    return null;
                },
                dueNs - System.nanoTime(),
                TimeUnit.NANOSECONDS);
    }

    @Override
    public void close() throws IOException {
        timer.shutdownNow();
        feed.close();
    }
}
