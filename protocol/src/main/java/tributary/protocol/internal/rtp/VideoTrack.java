package tributary.protocol.internal.rtp;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.rtp.VideoCodec.Kind;

/**
 * Picks the video out of a radio stream's RTP, and tells its codec.
 *
 * <p>Senders do not agree on payload types, and a packet of sound may well read as video. So each source is judged by
 * what it has sent: a parameter set proves it to be video, and until one has, a run of slices will do. One thread
 * offers packets; any may ask for the codec. A steady stream allocates nothing.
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
    private static final int SOURCES = 8;
    /** Slices in a row that displace a source or a codec without a parameter set. */
    private static final int RUN_TO_SWITCH = 4;
    /** A source that was heard beside the video may take over once the video has missed this many packets. */
    private static final int PACKETS_TO_VANISH = 256;
    /** A source that is silent through this many packets of a new video does not run beside it. */
    private static final int PACKETS_TO_SETTLE = 64;

    private static final class Source {
        int ssrc;
        int payloadType = -1;
        int nextSequence;
        long firstHeard;
        long lastHeard;
        int h264Run;
        int h265Run;
        boolean proven;

        int run() {
            return Math.max(h264Run, h265Run);
        }
    }

    private final RtpPacket packet = new RtpPacket();
    private final Source[] sources = Stream.generate(Source::new).limit(SOURCES).toArray(Source[]::new);
    private @Nullable Source video;
    private volatile @Nullable VideoCodec codec;
    private long packets;
    private long videoSince;
    private int nextSequence;
    private int lostBefore;
    private boolean inSequence;
    private boolean newStream;

    public Verdict offer(byte[] bytes, int offset, int length) {
        inSequence = false;
        if (!packet.wrap(bytes, offset, length)) {
            return Verdict.MALFORMED;
        }
        packet.skipStartCode();
        Source source = source();
        Verdict verdict = classify(source);
        source.lastHeard = packets;
        source.nextSequence = (packet.sequence() + 1) & 0xffff;
        if (verdict == Verdict.VIDEO) {
            lostBefore = newStream ? 1 : (packet.sequence() - nextSequence) & 0xffff;
            nextSequence = source.nextSequence;
        } else if (verdict == Verdict.OTHER
                && video != null
                && video.ssrc == source.ssrc
                && packet.sequence() == nextSequence) {
            // Sound that shares the video's numbering leaves no gap in the video.
            nextSequence = source.nextSequence;
        }
        return verdict;
    }

    /** The packet last offered, unless it was malformed. */
    public RtpPacket packet() {
        return packet;
    }

    /** How many video packets are missing before the last one; 1 when its source is new. */
    public int lostBefore() {
        return lostBefore;
    }

    /** Whether the last video packet is the first of another source or codec. */
    public boolean isNewStream() {
        return newStream;
    }

    /** Whether the last payload closely followed an earlier packet of its source, and so is RTP beyond doubt. */
    public boolean isInSequence() {
        return inSequence;
    }

    /** Whether the video's source has sent a parameter set. */
    public boolean isProven() {
        return video != null && video.proven;
    }

    /** Whether the video's source has lately sent nothing but slices of one codec. */
    public boolean hasSteadySlices() {
        return video != null && video.run() >= RUN_TO_SWITCH;
    }

    /** Whether the last video packet is a fragment that neither begins nor ends its unit. */
    public boolean isMidUnit() {
        VideoCodec current = codec;
        return current != null
                && current.isFragment(packet)
                && (packet.buffer()[packet.payloadStart() + current.headerBytes]
                                & (VideoCodec.FRAGMENT_START | VideoCodec.FRAGMENT_END))
                        == 0;
    }

    /** Null until video has been seen. */
    public @Nullable VideoCodec codec() {
        return codec;
    }

    @SuppressWarnings("ReferenceEquality")
    private Source source() {
        packets++;
        Source oldest = sources[0] == video ? sources[1] : sources[0];
        for (Source source : sources) {
            if (source.ssrc == packet.ssrc() && source.payloadType == packet.payloadType()) {
                inSequence = ((packet.sequence() - source.nextSequence) & 0xffff) < PACKETS_TO_VANISH;
                boolean returns = source.lastHeard < videoSince && packets - videoSince > PACKETS_TO_SETTLE;
                source.firstHeard = returns ? packets : source.firstHeard;
                return source;
            }
            oldest = source != video && source.lastHeard < oldest.lastHeard ? source : oldest;
        }
        oldest.ssrc = packet.ssrc();
        oldest.payloadType = packet.payloadType();
        oldest.firstHeard = packets;
        oldest.h264Run = 0;
        oldest.h265Run = 0;
        oldest.proven = false;
        return oldest;
    }

    @SuppressWarnings("ReferenceEquality")
    private Verdict classify(Source source) {
        Kind asH264 = VideoCodec.H264.inspect(packet);
        Kind asH265 = VideoCodec.H265.inspect(packet);
        source.h264Run = extend(source.h264Run, asH264);
        source.h265Run = extend(source.h265Run, asH265);
        VideoCodec opened = VideoCodec.H264.opensStream(packet, asH264)
                ? VideoCodec.H264
                : VideoCodec.H265.opensStream(packet, asH265) ? VideoCodec.H265 : null;
        source.proven |= opened != null;
        VideoCodec likely =
                opened != null ? opened : source.h265Run > source.h264Run ? VideoCodec.H265 : VideoCodec.H264;
        boolean convincing = opened != null || source.run() >= RUN_TO_SWITCH;
        Source current = video;
        if (current == null && opened == null && !convincing) {
            // A few packets read well as either codec; if one comes first, OpenIPC's payload types settle it for now.
            boolean h264 = asH264.isEvidence() && (!asH265.isEvidence() || source.payloadType == FIRST_DYNAMIC_TYPE);
            likely = h264 ? VideoCodec.H264 : VideoCodec.H265;
            convincing = (h264 || asH265.isEvidence()) && !packet.hasSoundType();
        }
        newStream = source == current
                ? convincing && likely != codec
                : current == null ? convincing : displaces(source, current, opened != null);
        if (newStream) {
            video = source;
            videoSince = packets;
            codec = likely;
        } else if (source != current) {
            return Verdict.OTHER;
        }
        return (codec == VideoCodec.H264 ? asH264 : asH265) == Kind.INVALID ? Verdict.MALFORMED : Verdict.VIDEO;
    }

    private boolean displaces(Source source, Source current, boolean opensStream) {
        boolean sliceRun = source.run() >= RUN_TO_SWITCH;
        if (!current.proven) {
            return opensStream
                    || (sliceRun && (source.proven || source.run() > current.run() || isGone(current, source)));
        }
        return (opensStream || sliceRun) && isGone(current, source);
    }

    /** A drone that rebooted is followed at once, but a camera's second stream does not interrupt its first. */
    private boolean isGone(Source current, Source successor) {
        return current.lastHeard < successor.firstHeard || packets - current.lastHeard > PACKETS_TO_VANISH;
    }

    private static int extend(int run, Kind kind) {
        return kind.isSlice() ? Math.min(run + 1, 2 * RUN_TO_SWITCH) : kind.isEvidence() ? run : 0;
    }
}
