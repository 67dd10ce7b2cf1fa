package tributary.node.internal.video.recording;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tributary.config.internal.EventSink;
import tributary.config.internal.NodeClock;
import tributary.node.internal.api.ApiException;
import tributary.node.internal.video.VideoFeed;

/** Starts and stops recording. Either is harmless to repeat. */
public final class Recorder implements AutoCloseable {
    /**
     * The running recording, or else the last.
     *
     * @param file the file being written, or the last one; null until the first keyframe
     * @param stoppedBecause why it is not recording, unless it was told to stop
     */
    public record Status(
            boolean recording,
            boolean always,
            @Nullable String file,
            long bytes,
            long durationMs,
            long freeBytes,
            @Nullable String stoppedBecause) {}

    record Limits(long minFreeBytes, long maxFileBytes) {
        String diskFull() {
            return "the disk has less than " + minFreeBytes / 1_000_000
                    + " MB free (recording.min-free); delete some recordings";
        }
    }

    private static final Logger log = LoggerFactory.getLogger(Recorder.class);

    private final VideoFeed feed;
    private final Recordings recordings;
    private final Limits limits;
    private final boolean always;
    private final NodeClock clock;
    private final EventSink events;
    private volatile @Nullable Take take;
    private volatile @Nullable String failure;

    Recorder(VideoFeed feed, Recordings recordings, Limits limits, boolean always, NodeClock clock, EventSink events) {
        this.feed = feed;
        this.recordings = recordings;
        this.limits = limits;
        this.always = always;
        this.clock = clock;
        this.events = events;
    }

    public Status status() {
        Take current = take;
        RecordingFile file = current == null ? null : current.file();
        return new Status(
                current != null && current.end() == null,
                always,
                file == null ? null : file.name(),
                file == null ? 0 : file.bytes(),
                file == null ? 0 : file.durationMs(),
                recordings.freeBytes(),
                failure);
    }

    synchronized Status start() {
        if (status().recording()) {
            return status();
        }
        close();
        if (recordings.freeBytes() < limits.minFreeBytes()) {
            throw new ApiException(507, "E_DISK_FULL", limits.diskFull());
        }
        if (!canWrite()) {
            throw new ApiException(503, "E_RECORDING_FAILED", "cannot write in " + recordings.directory());
        }
        failure = null;
        Take started = new Take(feed, recordings, limits, clock, this::ended);
        take = started;
        events.publish("recording_started", Map.of("always", always));
        started.start();
        return status();
    }

    private boolean canWrite() {
        try {
            return Files.isWritable(Files.createDirectories(recordings.directory()));
        } catch (IOException e) {
            return false;
        }
    }

    /** Starts an always-on recording if it can; if not, the node runs on and the status says why. */
    void startIfAlways() {
        try {
            if (always) {
                start();
            }
        } catch (ApiException refusal) {
            failure = refusal.getMessage();
            log.warn("Not recording: {}", failure);
        }
    }

    /** An always-on recording that the disk stopped goes on when there is room again. */
    void spaceWasFreed() {
        if (failure != null) {
            startIfAlways();
        }
    }

    synchronized Status stop() {
        close();
        return status();
    }

    private void ended(Take.End end) {
        failure = end.message();
        if (end.message() != null) {
            log.warn("Recording stopped: {}", end.message());
        }
        events.publish("recording_stopped", end);
    }

    @Override
    public void close() {
        Take current = take;
        if (current != null) {
            current.stop();
        }
    }
}
