package tributary.media.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tributary.dataplane.internal.support.NodeClock;
import tributary.media.internal.video.Feeds;
import tributary.media.internal.video.VideoFeed;
import tributary.protocol.Clip;

class RecorderTest {
    private static final long MIN_FREE = 5_000_000;

    @TempDir
    Path home;

    private final VideoFeed feed = Feeds.withoutOutputs();
    private final List<Object> events = new CopyOnWriteArrayList<>();
    private volatile long free = MIN_FREE;
    private Recordings recordings;
    private Recorder recorder;

    private void start(long maxFileBytes) {
        recordings = new Recordings(home.resolve("recordings")) {
            @Override
            long freeBytes() {
                return free;
            }
        };
        recorder = new Recorder(
                feed,
                recordings,
                new Recorder.Limits(MIN_FREE, maxFileBytes),
                true,
                NodeClock.SYSTEM,
                (kind, payload) -> events.add(payload));
        recorder.startIfAlways();
    }

    @AfterEach
    void stop() {
        recorder.close();
    }

    @Test
    void stopsWithAnEventBeforeTheDiskIsFullAndGoesOnWhenThereIsRoom() {
        start(Long.MAX_VALUE);
        Feeds.play(feed, Clip.named("h264-small"));
        await().atMost(Duration.ofMinutes(1)).until(() -> recorder.status().bytes() > 0);
        free = MIN_FREE - 1;
        Feeds.play(feed, Clip.named("h264-small"));

        await().atMost(Duration.ofMinutes(1)).until(() -> events.size() == 2);
        Recorder.Status status = recorder.status();
        assertThat(events.get(1))
                .isEqualTo(new RecordingSession.End("disk_full", status.file(), status.stoppedBecause()));
        assertThat(status.recording()).isFalse();
        assertThatThrownBy(recorder::start).hasMessageContaining("less than 5 MB free");

        free = MIN_FREE;
        recorder.spaceWasFreed();
        assertThat(recorder.status().recording()).isTrue();
    }

    @Test
    void aNewFileBeginsAtTheSizeLimitAndWithAnotherCodec() throws IOException {
        start(150_000);
        Feeds.play(feed, Clip.named("h264-small"));
        Feeds.play(feed, Clip.named("h265-jumbo").subList(0, 20));
        recorder.stop();
        assertThat(recordings.newestFirst())
                .map(file -> file.getFileName().toString().substring(0, 11))
                .containsExactly("flight-0003", "flight-0002", "flight-0001");
    }

    @Test
    void numbersGoOnFromTheHighestWhateverTheClockSays() throws IOException {
        Files.createFile(Files.createDirectory(home.resolve("recordings")).resolve("flight-9999-20990101-000000.ts"));
        start(Long.MAX_VALUE);
        Feeds.play(feed, Clip.named("h264-small"));
        assertThat(recorder.stop().file()).startsWith("flight-10000-");
    }

    @Test
    void aDirectoryThatCannotBeWrittenIsNamed() throws IOException {
        Files.createFile(home.resolve("recordings"));
        start(Long.MAX_VALUE);
        assertThat(recorder.status().recording()).isFalse();
        assertThat(recorder.status().stoppedBecause()).contains("cannot write in " + home);
    }

    @Test
    void aFailedWriteEndsTheRecordingWithAnEvent() throws IOException {
        start(Long.MAX_VALUE);
        Files.delete(home.resolve("recordings"));
        Feeds.play(feed, Clip.named("h264-small"));
        await().atMost(Duration.ofMinutes(1)).until(() -> events.size() == 2);
        assertThat(((RecordingSession.End) events.get(1)).reason()).isEqualTo("write_failed");
    }
}
