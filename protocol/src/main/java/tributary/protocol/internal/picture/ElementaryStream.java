package tributary.protocol.internal.picture;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.nal.UnitSplitter;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.VideoCodec;
import tributary.protocol.internal.rtp.VideoFormat;

/** The video's bytes, out of whatever carried them: it notes when each unit began, and follows a change of codec. */
final class ElementaryStream {
    /** For video that did not come as RTP. */
    private static final int USUAL_PAYLOAD_TYPE = 96;

    final UnitSplitter units = new UnitSplitter(this::unit);
    private final UnitSplitter.Out peeker = this::peek;
    private final PictureClock clock;
    private final Consumer<Frame> out;
    private @Nullable PictureAssembler assembler;
    private long timestamp = PictureClock.NONE;
    private long arrivalNs;
    private long unitTimestamp;
    private long unitArrivalNs;

    ElementaryStream(PictureClock clock, Consumer<Frame> out) {
        this.clock = clock;
        this.out = out;
    }

    /** Another source begins, whose codec will show in its parameter sets. */
    void reset() {
        units.lose();
        finish();
        assembler = null;
    }

    void open(VideoCodec codec, int payloadType) {
        VideoFormat last = assembler == null ? null : assembler.format();
        finish();
        PictureAssembler next = new PictureAssembler(new VideoFormat(codec, payloadType), clock, out);
        if (last != null && last.codec() == codec) {
            // A camera that sends them only as it starts may have been out of reach just then.
            last.parameterSets().forEach(next::assume);
        }
        assembler = next;
    }

    /** Says when the bytes that follow came, and what time the sender gave them. */
    void stamp(long senderTimestamp, long nowNs) {
        timestamp = senderTimestamp;
        arrivalNs = nowNs;
        if (units.isEmpty()) {
            stampUnit();
        }
    }

    /** To be called after each payload. */
    void peek() {
        units.peek(peeker);
    }

    void mark() {
        if (assembler != null) {
            assembler.mark();
        }
    }

    void lose() {
        units.lose();
        if (assembler != null) {
            assembler.lose();
        }
    }

    void finish() {
        if (assembler != null) {
            assembler.finish();
        }
    }

    /** Null until the codec is known. */
    @Nullable
    PictureAssembler assembler() {
        return assembler;
    }

    private void unit(byte[] unit, int length, boolean whole) {
        VideoCodec opened = VideoCodec.openedBy(unit, 0, length);
        if (opened != null && (assembler == null || assembler.format().codec() != opened)) {
            open(opened, USUAL_PAYLOAD_TYPE);
        }
        if (assembler != null) {
            assembler.add(unit, length, whole, unitTimestamp, unitArrivalNs);
        }
        stampUnit();
    }

    private void peek(byte[] unit, int length, boolean whole) {
        if (assembler != null && !whole) {
            assembler.peek(unit, length, unitTimestamp);
        }
    }

    private void stampUnit() {
        unitTimestamp = timestamp;
        unitArrivalNs = arrivalNs;
    }
}
