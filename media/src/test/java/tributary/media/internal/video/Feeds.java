package tributary.media.internal.video;

import java.net.InetAddress;
import java.util.List;
import tributary.media.internal.stream.UdpOutputs;

/** Stands in for the aggregator. */
public final class Feeds {
    private Feeds() {}

    public static VideoFeed withoutOutputs() {
        return new VideoFeed(new UdpOutputs(InetAddress.getLoopbackAddress()));
    }

    public static void play(VideoFeed feed, List<byte[]> payloads) {
        payloads.forEach(payload -> feed.accept(payload, 0, payload.length));
        feed.flush();
    }
}
