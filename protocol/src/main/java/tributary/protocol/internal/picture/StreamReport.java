package tributary.protocol.internal.picture;

import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.VideoFormat;
import tributary.protocol.internal.sound.Sound;

/**
 * What a camera was found to send. A part is null, or 0, until it is known.
 *
 * @param keyFrames the kind of the latest one
 * @param senderClock whether pictures are timed by the camera, and not by their arrival
 * @param videoPayloads this and the other counts are of all payloads so far
 */
public record StreamReport(
        @Nullable Container container,
        @Nullable VideoFormat format,
        int width,
        int height,
        Frame.Entry keyFrames,
        boolean reordered,
        boolean senderClock,
        Sound.@Nullable Codec sound,
        @Nullable Unplayable unplayable,
        long videoPayloads,
        long otherPayloads,
        long malformedPayloads) {
    public static final StreamReport NOTHING =
            new StreamReport(null, null, 0, 0, Frame.Entry.NONE, false, true, null, null, 0, 0, 0);

    /** What carries the video. */
    public enum Container {
        RTP,
        /** Bare, or in RTP. */
        MPEG_TS,
        ANNEX_B
    }
}
