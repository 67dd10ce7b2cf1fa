package tributary.protocol.internal.picture;

import java.util.concurrent.TimeUnit;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.VideoCodec;

/** Decides at which of a source's pictures a decoder can start. */
final class KeyFrames {
    private static final long TIMEOUT_NS = TimeUnit.SECONDS.toNanos(3);
    private static final long LONGEST_GAP_NS = TimeUnit.SECONDS.toNanos(12);

    private final VideoCodec codec;
    private Frame.Entry last = Frame.Entry.NONE;
    private boolean started;
    private int stated;
    private long lastStatedNs;
    private long lastEntryNs;
    private long lastPictureNs;

    KeyFrames(VideoCodec codec) {
        this.codec = codec;
    }

    /**
     * @param recoveryPoint whether the stream says that a decoder may start here
     * @param afterSequenceSet whether an SPS came just before this picture and not the last, and is no leftover of a lost one
     */
    Frame.Entry judge(boolean decodable, boolean idr, boolean recoveryPoint, boolean afterSequenceSet, long arrivalNs) {
        if (!started || arrivalNs - lastPictureNs > TIMEOUT_NS) {
            started = true;
            lastStatedNs = arrivalNs;
            lastEntryNs = arrivalNs;
        }
        lastPictureNs = arrivalNs;
        if (idr || recoveryPoint) {
            stated = Math.min(stated + 1, 2);
            lastStatedNs = arrivalNs;
        }
        // x265 marks the start of each intra refresh only by repeating its parameter sets. In H.264 that is seldom what
        // they mean, so there a real key frame is waited for first; and where those recur, only they count.
        boolean implied =
                afterSequenceSet && stated < 2 && (codec == VideoCodec.H265 || arrivalNs - lastStatedNs > TIMEOUT_NS);
        if (!decodable || !(idr || recoveryPoint || implied)) {
            return Frame.Entry.NONE;
        }
        lastEntryNs = arrivalNs;
        last = idr ? Frame.Entry.IDR : Frame.Entry.RECOVERY_POINT;
        return last;
    }

    /** The kind of the latest key frame; NONE before the first. */
    Frame.Entry last() {
        return last;
    }

    /** Whether pictures have long been coming with no place to start. */
    boolean areOverdue() {
        return lastPictureNs - lastEntryNs > (last == Frame.Entry.NONE ? TIMEOUT_NS : LONGEST_GAP_NS);
    }
}
