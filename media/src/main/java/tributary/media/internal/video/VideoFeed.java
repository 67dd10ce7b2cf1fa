package tributary.media.internal.video;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import tributary.dataplane.internal.net.PayloadSink;
import tributary.media.internal.stream.PacketQueue;
import tributary.media.internal.stream.UdpOutputs;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.FrameAssembler;
import tributary.protocol.internal.rtp.RtpPacket;
import tributary.protocol.internal.rtp.VideoFormat;
import tributary.protocol.internal.rtp.VideoTrack;

/**
 * The video stream on the aggregator's thread. It sends to the UDP outputs, looks at each packet's first bytes to know
 * the format, and copies video for other threads only while they subscribe.
 */
public final class VideoFeed implements PayloadSink {
    /** Packets since the node started. */
    public record Counts(long video, long other, long malformed, long dropped) {}

    private final UdpOutputs outputs;
    private final VideoTrack track = new VideoTrack();
    private final AtomicLong video = new AtomicLong();
    private final AtomicLong other = new AtomicLong();
    private final AtomicLong malformed = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();
    private volatile Subscription[] subscriptions = {};
    private volatile long lastVideoNs;
    private boolean videoInBatch;
    private boolean pictureEnded;
    private int lastTimestamp;

    public VideoFeed(UdpOutputs outputs) {
        this.outputs = outputs;
    }

    @Override
    public void accept(byte[] buffer, int offset, int length) {
        outputs.accept(buffer, offset, length);
        VideoTrack.Verdict verdict = track.offer(buffer, offset, length);
        VideoFormat format = track.format();
        if (verdict != VideoTrack.Verdict.VIDEO || format == null) {
            count(verdict == VideoTrack.Verdict.MALFORMED ? malformed : other);
            return;
        }
        count(video);
        videoInBatch = true;
        RtpPacket packet = track.packet();
        outputs.repacketise(format.codec(), packet, track.lostBefore());
        pictureEnded |= packet.marker() || packet.timestamp() != lastTimestamp;
        lastTimestamp = packet.timestamp();
        for (Subscription subscription : subscriptions) {
            if (!subscription.queue.offer(format, buffer, offset, length, track.lostBefore() != 0)) {
                count(dropped);
            }
        }
    }

    @Override
    public void flush() {
        outputs.flush();
        if (videoInBatch) {
            videoInBatch = false;
            lastVideoNs = System.nanoTime();
        }
        // Subscribers work on whole pictures, so they are woken per picture and not per packet.
        if (pictureEnded) {
            pictureEnded = false;
            for (Subscription subscription : subscriptions) {
                subscription.queue.wake();
            }
        }
    }

    /** Cheaper than an atomic increment, and right because there is one writer. */
    private static void count(AtomicLong counter) {
        counter.setRelease(counter.getPlain() + 1);
    }

    public Optional<VideoFormat> format() {
        return Optional.ofNullable(track.format());
    }

    public Counts counts() {
        return new Counts(video.get(), other.get(), malformed.get(), dropped.get());
    }

    public boolean heardWithin(long nanos) {
        return video.get() > 0 && System.nanoTime() - lastVideoNs < nanos;
    }

    /** Starts to queue up to {@code packets} packets, which {@link Subscription#drain} turns into pictures. */
    public synchronized Subscription subscribe(int packets, Consumer<Frame> consumer) {
        Subscription[] more = Arrays.copyOf(subscriptions, subscriptions.length + 1);
        more[more.length - 1] = new Subscription(packets, consumer);
        subscriptions = more;
        return more[more.length - 1];
    }

    private synchronized void unsubscribe(Subscription ended) {
        subscriptions =
                Arrays.stream(subscriptions).filter(kept -> kept != ended).toArray(Subscription[]::new);
    }

    /** One thread's copy of the video. */
    public final class Subscription implements AutoCloseable {
        private final PacketQueue<VideoFormat> queue;
        private final FrameAssembler assembler;
        private final RtpPacket packet = new RtpPacket();

        private Subscription(int packets, Consumer<Frame> consumer) {
            this.queue = new PacketQueue<>(packets);
            this.assembler = new FrameAssembler(consumer);
        }

        /** Waits until a picture may be complete. */
        public void await(long timeoutNs) {
            queue.await(timeoutNs);
        }

        /** Gives the consumer the pictures that have come, on the calling thread. */
        public void drain() {
            queue.drain((format, bytes, length, afterLoss, arrivalNs) -> {
                packet.wrap(bytes, 0, length);
                assembler.accept(format, packet, afterLoss, arrivalNs);
            });
        }

        @Override
        public void close() {
            unsubscribe(this);
        }
    }
}
