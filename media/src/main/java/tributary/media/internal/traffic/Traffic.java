package tributary.media.internal.traffic;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.dataplane.internal.support.NodeClock;
import tributary.dataplane.internal.support.Problem;
import tributary.dataplane.internal.support.Threads;
import tributary.media.internal.map.Position;
import tributary.media.internal.telemetry.MavlinkFrame;
import tributary.protocol.internal.adsb.AircraftReport;

/** The aircraft that the drone and the configured feed report. Without a feed it has no thread. */
public final class Traffic implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Traffic.class);
    private static final long NEEDED_FOR_MS = 15_000;
    private static final Duration AFTER_A_BUG = Duration.ofSeconds(30);

    private final AircraftTable table = new AircraftTable();
    private final OpenSkyAccount openSky;
    private final Supplier<Optional<Position>> centre;
    private final NodeClock clock;
    private volatile @Nullable FeedReader reader;
    private volatile long askedMs;

    /** {@code centre} is where OpenSky is asked to look. */
    public Traffic(OpenSkyAccount openSky, Supplier<Optional<Position>> centre, NodeClock clock) {
        this.openSky = openSky;
        this.centre = centre;
        this.clock = clock;
        askedMs = clock.monotonicMs() - NEEDED_FOR_MS;
    }

    /** Replaces the feed. */
    public synchronized void follow(TrafficSource source) {
        close();
        if (source instanceof TrafficSource.Sbs sbs) {
            start(() -> new SbsFeed(sbs.host(), sbs.port()));
        } else if (source instanceof TrafficSource.AircraftJson json) {
            start(() -> new AircraftJsonFeed(json.url(), clock));
        } else if (source instanceof TrafficSource.OpenSky) {
            start(() -> new OpenSkyFeed(openSky, centre, () -> clock.monotonicMs() - askedMs < NEEDED_FOR_MS, clock));
        }
    }

    /** Takes any frame from the drone. */
    public void accept(MavlinkFrame frame) {
        if (frame.messageId() == AdsbVehicles.MESSAGE_ID) {
            AdsbVehicles.read(frame).ifPresent(report -> table.accept(report, clock.monotonicMs()));
        }
    }

    /** Asking is also what keeps OpenSky being polled. */
    public List<Aircraft> aircraft() {
        long nowMs = clock.monotonicMs();
        askedMs = nowMs;
        FeedReader current = reader;
        if (current != null && current.isPaused()) {
            current.demand.release();
        }
        return table.aircraft(nowMs);
    }

    public FeedStatus feed() {
        FeedReader current = reader;
        return current == null ? FeedStatus.OFF : current.status;
    }

    public Optional<Problem> problem() {
        return Optional.ofNullable(feed().problem())
                .map(reason -> new Problem(
                        "The aircraft feed is dead: " + reason + ".", "Check the feed, or change traffic.source."));
    }

    @Override
    public synchronized void close() {
        FeedReader current = reader;
        if (current != null) {
            current.thread.interrupt();
        }
        reader = null;
    }

    private void start(Supplier<Feed> feed) {
        FeedReader started = new FeedReader(feed);
        reader = started;
        started.thread.start();
    }

    private final class FeedReader implements Feed.Listener {
        final Thread thread;
        final Semaphore demand = new Semaphore(0);
        volatile FeedStatus status = FeedStatus.CONNECTING;

        /** The feed is made on its own thread, because an HTTP client is slow to load. */
        FeedReader(Supplier<Feed> feed) {
            thread = Threads.named("traffic").newThread(() -> run(feed.get()));
        }

        @Override
        public void accept(AircraftReport report) {
            table.accept(report, clock.monotonicMs());
        }

        @Override
        public void statusChanged(FeedStatus changed) {
            status = changed;
        }

        boolean isPaused() {
            return status.state() == FeedStatus.State.PAUSED;
        }

        private void run(Feed feed) {
            try {
                while (true) {
                    Thread.sleep(readOnce(feed).toMillis());
                    if (isPaused()) {
                        demand.acquire();
                        demand.drainPermits();
                    }
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }

        private Duration readOnce(Feed feed) throws InterruptedException {
            try {
                return feed.read(this);
            } catch (RuntimeException e) {
                FeedStatus failed =
                        FeedStatus.dead("it could not be read (" + e.getClass().getSimpleName() + ")");
                if (!failed.equals(status)) {
                    LOG.warn("The aircraft feed could not be read", e);
                }
                status = failed;
                return AFTER_A_BUG;
            }
        }
    }
}
