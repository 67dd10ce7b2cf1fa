package tributary.protocol.internal.rtp;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import tributary.protocol.internal.rtp.VideoCodec.Kind;

/**
 * Rebuilds pictures from video packets. Each source's pictures begin at a keyframe, and every keyframe carries the
 * parameter sets. A unit with a piece missing is left out and the rest of its picture kept: in flight a smeared
 * picture is worth more than a frozen one.
 */
public final class FrameAssembler {
    static final int MAX_FRAME_BYTES = 4 << 20;
    private static final int MAX_UNITS = 1024;

    private final Consumer<Frame> out;
    private final Timeline timeline = new Timeline();
    private final ByteArrayOutputStream fragments = new ByteArrayOutputStream();
    private final List<byte[]> units = new ArrayList<>();
    private final Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    private VideoFormat format = new VideoFormat(VideoCodec.H264, 0);
    private boolean awaitingKeyframe = true;
    private int frameBytes;
    private int ssrc;
    private int timestamp;
    private long arrivalNs;

    public FrameAssembler(Consumer<Frame> out) {
        this.out = out;
    }

    /** Takes a packet that {@link VideoTrack} found to be video, with the format that it then knew. */
    public void accept(VideoFormat current, RtpPacket packet, boolean afterLoss, long nowNs) {
        boolean newSource = packet.ssrc() != ssrc || current.codec() != format.codec();
        if (newSource || packet.timestamp() != timestamp) {
            finish();
            fragments.reset();
        }
        if (newSource) {
            clear();
            awaitingKeyframe = true;
        }
        format = current;
        ssrc = packet.ssrc();
        timestamp = packet.timestamp();
        arrivalNs = nowNs;
        if (afterLoss) {
            fragments.reset();
        }
        if (format.codec().isFragment(packet)) {
            addFragment(packet.buffer(), packet.payloadStart(), packet.payloadEnd());
        } else {
            fragments.reset();
            format.codec().forEachUnit(packet, (bytes, start, end) -> add(Arrays.copyOfRange(bytes, start, end)));
        }
        if (packet.marker()) {
            finish();
        }
    }

    private void addFragment(byte[] bytes, int start, int end) {
        VideoCodec codec = format.codec();
        int body = start + codec.headerBytes + 1;
        byte header = bytes[body - 1];
        if ((header & VideoCodec.FRAGMENT_START) != 0) {
            fragments.reset();
            fragments.write(codec.withType(bytes[start], codec.fragmentedType(header)));
            fragments.write(bytes, start + 1, codec.headerBytes - 1);
        } else if (fragments.size() == 0 || fragments.size() + end - body > MAX_FRAME_BYTES) {
            fragments.reset();
            return;
        }
        fragments.write(bytes, body, end - body);
        if ((header & VideoCodec.FRAGMENT_END) != 0) {
            add(fragments.toByteArray());
            fragments.reset();
        }
    }

    private void add(byte[] unit) {
        if (frameBytes + unit.length > MAX_FRAME_BYTES || units.size() == MAX_UNITS) {
            clear();
        }
        Kind kind = format.codec().kindOf(unit[0]);
        if (kind != Kind.PADDING) {
            units.add(unit);
            kinds.add(kind);
            frameBytes += unit.length;
        }
    }

    private void finish() {
        if (!kinds.contains(Kind.SLICE) && !kinds.contains(Kind.KEY_SLICE)) {
            // Some cameras send parameter sets as if they were a picture; they belong to the next one.
            return;
        }
        // A camera that refreshes gradually sends no key slices, and marks the places to start with an SPS.
        boolean keyframe = kinds.contains(Kind.KEY_SLICE) || kinds.contains(Kind.SPS);
        if (keyframe && !hasParameterSets()) {
            units.addAll(0, format.parameterSets());
        }
        awaitingKeyframe &= !keyframe;
        if (!awaitingKeyframe) {
            long ticks = timeline.place(ssrc, timestamp, arrivalNs);
            out.accept(new Frame(format.codec(), ticks, keyframe, List.copyOf(units)));
        }
        clear();
    }

    private boolean hasParameterSets() {
        return kinds.contains(Kind.SPS)
                && kinds.contains(Kind.PPS)
                && (format.codec() == VideoCodec.H264 || kinds.contains(Kind.VPS));
    }

    private void clear() {
        units.clear();
        kinds.clear();
        frameBytes = 0;
    }
}
