package tributary.media.internal.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tributary.protocol.Clip;
import tributary.protocol.internal.rtp.Frame;

class VideoFeedTest {
    private final VideoFeed feed = Feeds.withoutOutputs();
    private final List<byte[]> clip = Clip.named("h264-small");

    private final LongAdder dropped = new LongAdder();

    @AfterEach
    void stop() {
        feed.pictures().close();
    }

    @Test
    void aSubscriberThatDoesNotReadCostsOnlyItself() throws IOException {
        PictureQueue stalled = subscribe(50_000, false);
        PictureQueue roomy = subscribe(Long.MAX_VALUE, false);
        play(clip);

        assertThat(read(roomy)).hasSize(90);
        assertThat(read(stalled)).hasSize(90 - dropped.intValue()).hasSizeBetween(1, 30);
    }

    @Test
    void aLateSubscriberIsGivenThePicturesSinceTheLastKeyFrameIfItAsks() throws IOException {
        PictureQueue early = subscribe(Long.MAX_VALUE, false);
        play(clip);
        List<Frame> backlog = read(subscribe(Long.MAX_VALUE, true));

        assertThat(backlog).usingRecursiveComparison().isEqualTo(read(early).subList(60, 90));
        assertThat(read(subscribe(Long.MAX_VALUE, false))).isEmpty();
    }

    @Test
    void anEndedSubscriptionIsGivenNothing() {
        PictureQueue queue = new PictureQueue(Long.MAX_VALUE, dropped);
        feed.pictures().subscribe(queue, false).close();
        play(clip);
        assertThat(queue.size()).isZero();
        assertThat(feed.pictures().report().videoPayloads()).isEqualTo(clip.size());
    }

    @Test
    void theLastPictureOfAStreamWithoutMarkersComesWhenItFallsSilent() {
        PictureQueue queue = subscribe(Long.MAX_VALUE, false);
        Feeds.play(
                feed,
                Clip.captured("no-marker-no-clock").stream()
                        .map(Clip.Payload::bytes)
                        .toList());
        await().atMost(Duration.ofMinutes(1)).until(() -> queue.size() == 150);
    }

    private void play(List<byte[]> payloads) {
        Feeds.play(feed, payloads);
        feed.pictures().catchUp();
    }

    private PictureQueue subscribe(long maxBytes, boolean backlog) {
        PictureQueue queue = new PictureQueue(maxBytes, dropped);
        feed.pictures().subscribe(queue, backlog);
        return queue;
    }

    private static List<Frame> read(PictureQueue queue) throws IOException {
        List<Frame> frames = new ArrayList<>();
        queue.drain(frames::add);
        return frames;
    }
}
