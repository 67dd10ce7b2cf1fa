package tributary.node.internal.video;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.Subscription;
import tributary.media.internal.recording.Recorder;
import tributary.media.internal.video.VideoFeed;
import tributary.media.internal.whep.Viewers;

/** How the video is doing, for routes, the console and the panel. Its readings never wait. */
public final class Video {
    /**
     * The stream and its viewers. The counts are since the node started.
     *
     * @param receiving whether video came in the last two seconds
     * @param otherPackets RTP that is not the video, such as sound
     * @param droppedPackets those that the viewers' or the recording's thread had no room for
     */
    public record Status(
            boolean receiving,
            @Nullable String codec,
            boolean whepEnabled,
            int viewers,
            int maxViewers,
            long packets,
            long otherPackets,
            long malformedPackets,
            long droppedPackets,
            long refusedViewerDatagrams) {}

    private final VideoFeed feed;
    private final Viewers viewers;
    private final Recorder recorder;
    private final boolean whepEnabled;

    Video(VideoFeed feed, Viewers viewers, Recorder recorder, boolean whepEnabled) {
        this.feed = feed;
        this.viewers = viewers;
        this.recorder = recorder;
        this.whepEnabled = whepEnabled;
    }

    public Status status() {
        VideoFeed.Counts counts = feed.counts();
        return new Status(
                feed.heardWithin(TimeUnit.SECONDS.toNanos(2)),
                feed.format()
                        .map(format -> format.codec().name().toLowerCase(Locale.ROOT))
                        .orElse(null),
                whepEnabled,
                viewers.count(),
                viewers.limit(),
                counts.video(),
                counts.other(),
                counts.malformed(),
                counts.dropped(),
                viewers.counts().refusedDatagrams.sum());
    }

    /** Tells, on the viewer's thread, that a WHEP or RTSP viewer is ready for pictures. The listener must not block. */
    public Subscription whenViewerStarts(Runnable listener) {
        return viewers.whenViewerStarts(listener);
    }

    /** Waits for the disk, and throws a Refusal if it is full or cannot be written. */
    public Recorder.Status startRecording() {
        return recorder.start();
    }

    /** Waits until the file is on the disk. */
    public Recorder.Status stopRecording() {
        return recorder.stop();
    }

    public Subscription whenRecordingMarked(Consumer<Recorder.Mark> listener) {
        return recorder.whenMarked(listener);
    }

    public Recorder.Status recording() {
        return recorder.status();
    }
}
