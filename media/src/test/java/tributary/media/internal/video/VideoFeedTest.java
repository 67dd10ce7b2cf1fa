package tributary.media.internal.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import tributary.protocol.Clip;
import tributary.protocol.internal.rtp.Frame;

class VideoFeedTest {
    private final VideoFeed feed = Feeds.withoutOutputs();
    private final List<byte[]> clip = Clip.named("h264-small");

    @Test
    void aSubscriberThatDoesNotReadCostsOnlyItself() {
        List<Frame> stalled = new ArrayList<>();
        List<Frame> reading = new ArrayList<>();
        VideoFeed.Subscription slow = feed.subscribe(16, stalled::add);
        VideoFeed.Subscription quick = feed.subscribe(16, reading::add);
        for (byte[] packet : clip) {
            Feeds.play(feed, List.of(packet));
            quick.drain();
        }
        assertThat(reading).hasSize(90);
        assertThat(feed.counts().dropped()).isEqualTo(clip.size() - 16);

        slow.drain();
        assertThat(stalled).hasSizeBetween(1, 16);
    }

    @Test
    void anEndedSubscriptionIsGivenNothing() {
        feed.subscribe(1, frame -> {}).close();
        Feeds.play(feed, clip);
        assertThat(feed.counts()).isEqualTo(new VideoFeed.Counts(clip.size(), 0, 0, 0));
    }
}
