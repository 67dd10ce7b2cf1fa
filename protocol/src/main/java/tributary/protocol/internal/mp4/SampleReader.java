package tributary.protocol.internal.mp4;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.mpegts.TransportStreamReader;
import tributary.protocol.internal.nal.UnitSplitter;
import tributary.protocol.internal.rtp.VideoCodec;
import tributary.protocol.internal.rtp.VideoFormat;

/** Turns a recording's transport stream into MP4's samples. Begun at any picture, it gives the same ones from there. */
@SuppressWarnings("ByteBufferBackingArray") // it allocates the buffer
public final class SampleReader implements TransportStreamReader.Out {
    /** Receives samples in the order of the file. Times are at 90 kHz, from the first picture read. */
    public interface Out {
        /** {@code position} is where the picture begins in what was read. The bytes are used again. */
        void picture(long ticks, boolean key, long position, byte[] bytes, int length);

        void opus(long ticks, byte[] packet);
    }

    private static final int TIME_BITS = 33;

    private final TransportStreamReader reader = new TransportStreamReader(this);
    private final UnitSplitter splitter = new UnitSplitter(this::unit);
    private final Out out;
    private ByteBuffer sample = ByteBuffer.allocate(4096);
    private @Nullable VideoFormat format;
    private boolean formatSettled;
    private long position;
    private long picturePosition;
    private long lastPts = TransportStreamReader.NO_TIME;
    private long ticks;
    private boolean key;

    public SampleReader(Out out) {
        this.out = out;
    }

    /** Takes the next whole transport packets. */
    public void accept(byte[] bytes, int length) {
        for (int at = 0; at + TransportStreamReader.PACKET_BYTES <= length; at += TransportStreamReader.PACKET_BYTES) {
            if (TransportStreamReader.isAligned(bytes, at, at + TransportStreamReader.PACKET_BYTES)) {
                reader.accept(bytes, at, at + TransportStreamReader.PACKET_BYTES);
            }
            position += TransportStreamReader.PACKET_BYTES;
        }
    }

    /** Passes on the picture in hand. */
    public void finish() {
        splitter.end();
        if (sample.position() > 0) {
            formatSettled |= format != null && format.isComplete();
            out.picture(ticks, key, picturePosition, sample.array(), sample.position());
            sample.clear();
        }
    }

    /** The first parameter sets, or null. */
    public @Nullable VideoFormat format() {
        return formatSettled ? format : null;
    }

    @Override
    public void videoBegins(long pts, boolean randomAccess) {
        finish();
        ticks = ticksOf(pts);
        lastPts = pts;
        key = randomAccess;
        picturePosition = position;
    }

    @Override
    public void video(byte[] bytes, int start, int end) {
        splitter.append(bytes, start, end);
    }

    @Override
    public void videoMayEnd() {
        // The next packet will tell.
    }

    @Override
    public void videoLost() {
        splitter.lose();
    }

    @Override
    public void opus(long pts, byte[] packet) {
        finish(); // a recording has no sound in the middle of a picture
        out.opus(ticksOf(pts), packet);
    }

    private long ticksOf(long pts) {
        int shift = Long.SIZE - TIME_BITS;
        return lastPts == TransportStreamReader.NO_TIME ? ticks : ticks + ((pts - lastPts) << shift >> shift);
    }

    private void unit(byte[] unit, int length, boolean whole) {
        if (!formatSettled && whole) {
            VideoCodec codec = VideoCodec.openedBy(unit, 0, length);
            VideoFormat known = format == null && codec != null ? new VideoFormat(codec, 0) : format;
            format = known == null ? null : known.with(unit, 0, length);
        }
        int needed = sample.position() + Integer.BYTES + length;
        if (needed <= 2 * UnitSplitter.MAX_UNIT_BYTES) {
            sample = needed > sample.capacity()
                    ? ByteBuffer.allocate(needed * 3 / 2).put(sample.flip())
                    : sample;
            sample.putInt(length).put(unit, 0, length);
        }
    }
}
