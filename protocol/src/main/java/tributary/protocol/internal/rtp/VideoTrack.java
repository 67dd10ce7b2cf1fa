package tributary.protocol.internal.rtp;

import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.rtp.VideoCodec.Kind;

/**
 * Picks the video out of a radio stream's payloads, tells its codec, and keeps its parameter sets.
 *
 * <p>The codec is read from the payloads, because senders do not agree on payload types. One thread offers packets;
 * any may ask for the format. A steady stream allocates nothing.
 */
public final class VideoTrack {
    /** What a payload turned out to be. */
    public enum Verdict {
        VIDEO,
        /** RTP of another kind, such as sound. */
        OTHER,
        MALFORMED
    }

    private static final int FIRST_DYNAMIC_TYPE = 96;
    private static final int OPUS_TYPE = 98;
    /** Packets of another format, in a row, that displace the current one without a parameter set. */
    private static final int PACKETS_TO_SWITCH = 4;

    private final RtpPacket packet = new RtpPacket();
    private final VideoCodec.UnitConsumer keeper = this::keep;
    private volatile @Nullable VideoFormat format;
    private int foreignInARow;
    private int ssrc;
    private int nextSequence;
    private boolean started;
    private int lostBefore;

    public Verdict offer(byte[] bytes, int offset, int length) {
        if (!packet.wrap(bytes, offset, length)) {
            return Verdict.MALFORMED;
        }
        boolean sameSource = started && packet.ssrc() == ssrc;
        Verdict verdict = classify();
        if (verdict == Verdict.VIDEO) {
            lostBefore = sameSource ? (packet.sequence() - nextSequence) & 0xffff : 1;
            started = true;
            ssrc = packet.ssrc();
            nextSequence = (packet.sequence() + 1) & 0xffff;
        } else if (verdict == Verdict.OTHER && sameSource && packet.sequence() == nextSequence) {
            // Sound that shares the video's numbering leaves no gap in the video.
            nextSequence = (nextSequence + 1) & 0xffff;
        }
        return verdict;
    }

    /** The packet last offered, if it was video. */
    public RtpPacket packet() {
        return packet;
    }

    /** How many video packets are missing before the last one; 1 when its source is new. */
    public int lostBefore() {
        return lostBefore;
    }

    /** Null until video has been seen. */
    public @Nullable VideoFormat format() {
        return format;
    }

    private Verdict classify() {
        int payloadType = packet.payloadType();
        if (payloadType < FIRST_DYNAMIC_TYPE || payloadType == OPUS_TYPE) {
            return Verdict.OTHER;
        }
        VideoFormat current = format;
        boolean sameType = current != null && current.payloadType() == payloadType;
        Kind asH264 = VideoCodec.H264.inspect(packet.buffer(), packet.payloadStart(), packet.payloadEnd());
        Kind asH265 = VideoCodec.H265.inspect(packet.buffer(), packet.payloadStart(), packet.payloadEnd());
        // A few packets read well as either codec; if one comes first, OpenIPC's payload types settle it for now.
        boolean tied = current == null && isEvidence(asH264) && isEvidence(asH265);
        if (tied || isEvidence(asH264) != isEvidence(asH265)) {
            boolean h264 = tied ? payloadType == FIRST_DYNAMIC_TYPE : isEvidence(asH264);
            VideoCodec codec = h264 ? VideoCodec.H264 : VideoCodec.H265;
            if (current == null || !sameType || current.codec() != codec) {
                Kind kind = codec == VideoCodec.H264 ? asH264 : asH265;
                boolean opensStream = kind == Kind.SPS || kind == Kind.VPS;
                if (current != null && !opensStream && ++foreignInARow < PACKETS_TO_SWITCH) {
                    return sameType ? Verdict.MALFORMED : Verdict.OTHER;
                }
                format = new VideoFormat(codec, payloadType);
            }
            return accept(codec);
        }
        if (current == null || !sameType) {
            return Verdict.OTHER;
        }
        Kind kind = current.codec() == VideoCodec.H264 ? asH264 : asH265;
        return kind == Kind.INVALID ? Verdict.MALFORMED : accept(current.codec());
    }

    private static boolean isEvidence(Kind kind) {
        return kind != Kind.INVALID && kind != Kind.RARE;
    }

    private Verdict accept(VideoCodec codec) {
        foreignInARow = 0;
        if (!codec.isFragment(packet)) {
            codec.forEachUnit(packet, keeper);
        }
        return Verdict.VIDEO;
    }

    private void keep(byte[] bytes, int start, int end) {
        VideoFormat before = format;
        VideoFormat after = before == null ? null : before.with(bytes, start, end);
        if (after != null && !after.equals(before)) {
            format = after;
        }
    }
}
