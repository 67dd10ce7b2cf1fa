package tributary.media.internal.whep;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import tributary.media.internal.video.VideoFeed;

/** The one thread that cuts the video into packets and sends them to all viewers. It runs only while there are some. */
final class Broadcast implements AutoCloseable {
    private static final int QUEUE_PACKETS = 2048;
    private static final long IDLE_NS = TimeUnit.SECONDS.toNanos(1);
    /** How soon a socket that had no room is tried again. */
    private static final long RETRY_NS = TimeUnit.MILLISECONDS.toNanos(4);

    final PacketHistory history;
    final List<Viewer> watching = new CopyOnWriteArrayList<>();
    private final VideoFeed.Subscription video;
    private volatile boolean closed;

    Broadcast(VideoFeed feed, PacketHistory history) {
        this.history = history;
        video = feed.subscribe(QUEUE_PACKETS, history::add);
        Thread thread = new Thread(this::run, "whep-sender");
        thread.setDaemon(true);
        thread.start();
    }

    private void run() {
        boolean caughtUp = true;
        while (!closed) {
            video.await(caughtUp ? IDLE_NS : RETRY_NS);
            video.drain();
            caughtUp = true;
            for (Viewer viewer : watching) {
                caughtUp &= viewer.advance();
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        video.close();
    }
}
