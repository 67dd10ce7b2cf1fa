package tributary.media.internal.video;

import tributary.dataplane.internal.net.PayloadSink;
import tributary.media.internal.stream.UdpOutputs;
import tributary.protocol.internal.rtp.VideoCodec;
import tributary.protocol.internal.rtp.VideoTrack;

/**
 * The video stream on the aggregator's thread. It sends to the UDP outputs, and queues a copy of each payload from which
 * another thread makes the {@link Pictures}.
 */
public final class VideoFeed implements PayloadSink {
    private final UdpOutputs outputs;
    private final VideoTrack track = new VideoTrack();
    private final Pictures pictures = new Pictures();
    private boolean worthWaking;

    public VideoFeed(UdpOutputs outputs) {
        this.outputs = outputs;
    }

    @Override
    public void accept(byte[] buffer, int offset, int length) {
        outputs.accept(buffer, offset, length);
        boolean video = track.offer(buffer, offset, length) == VideoTrack.Verdict.VIDEO;
        VideoCodec codec = track.codec();
        if (video && codec != null) {
            outputs.repacketise(codec, track.packet(), track.lostBefore());
        }
        pictures.offer(buffer, offset, length);
        // Most packets are the middle of a unit, which can end no picture.
        worthWaking |= !video || !track.isMidUnit();
    }

    @Override
    public void flush() {
        outputs.flush();
        if (worthWaking) {
            worthWaking = false;
            pictures.wake();
        }
    }

    public Pictures pictures() {
        return pictures;
    }
}
