package tributary.media.internal.traffic;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import tributary.dataplane.internal.support.NodeClock;
import tributary.protocol.internal.adsb.AircraftList;

/** Polls the {@code aircraft.json} of dump1090 or readsb. */
final class AircraftJsonFeed implements Feed {
    private static final Duration POLL_EVERY = Duration.ofSeconds(1);
    private static final long FROZEN_AFTER_MS = 10_000;

    private final URI url;
    private final NodeClock clock;
    private final HttpFetcher http = new HttpFetcher();
    private double lastTimeS = Double.NaN;
    private long changedMs;

    AircraftJsonFeed(URI url, NodeClock clock) {
        this.url = url;
        this.clock = clock;
    }

    @Override
    public Duration read(Listener listener) throws InterruptedException {
        try {
            AircraftList list = AircraftList.ofDump1090(
                    http.fetch(HttpRequest.newBuilder(url)).bodyIfOk());
            // A web server goes on serving the last file of a decoder that has stopped.
            if (list.timeS() != lastTimeS) {
                lastTimeS = list.timeS();
                changedMs = clock.monotonicMs();
                list.aircraft().forEach(listener::accept);
                listener.statusChanged(FeedStatus.LIVE);
            } else if (clock.monotonicMs() - changedMs >= FROZEN_AFTER_MS) {
                throw new IOException("its aircraft.json no longer changes, so its decoder has stopped");
            }
        } catch (IOException e) {
            listener.statusChanged(FeedStatus.dead(Feed.describe(url.getAuthority(), e)));
        }
        return POLL_EVERY;
    }
}
