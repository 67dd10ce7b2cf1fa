package tributary.media.internal.video;

import java.util.Optional;
import tributary.dataplane.internal.support.Problem;
import tributary.protocol.internal.picture.StreamReport;
import tributary.protocol.internal.picture.Unplayable;
import tributary.protocol.internal.rtp.Frame;

/** For each stream that gives no picture, the cause and the camera setting that cures it. */
public final class CameraAdvice {
    private static final String SET_CODEC =
            "Set the camera to H.264 or H.265 (OpenIPC: video0.codec in majestic.yaml).";

    private static final String OR_CONVERT = ", or install ffmpeg on the node, which then converts the video.";

    private CameraAdvice() {}

    public static Problem of(Unplayable cause) {
        return switch (cause) {
            case NO_KEY_FRAMES ->
                new Problem(
                        "The camera sends no key frames, so no player can start.",
                        "Set its key frame interval (GOP) to a second (OpenIPC: video0.gopSize: 1; rpicam-vid: --intra 30).");
            case NO_PARAMETER_SETS ->
                new Problem(
                        "The camera does not repeat its parameter sets (SPS and PPS), so its video cannot be decoded.",
                        "Have it send them with each key frame (GStreamer: config-interval=-1; rpicam-vid: --inline;"
                                + " ffmpeg: -bsf:v dump_extra).");
            case SOUND_ONLY ->
                new Problem(
                        "The drone sends sound but no video.",
                        "Turn the camera's video on (OpenIPC: video0.enabled: true), and check its sensor cable.");
            case JPEG ->
                new Problem("The camera sends Motion JPEG, which is passed to the UDP outputs only.", SET_CODEC);
            case FILE_FORMAT ->
                new Problem(
                        "The camera sends MP4, Matroska or FLV, which cannot be joined in mid-stream.",
                        "Have it send RTP (GStreamer: rtph264pay; ffmpeg: -f rtp) or MPEG-TS.");
            case OTHER_CODEC_IN_MPEG_TS ->
                new Problem(
                        "The drone sends MPEG-TS that holds no H.264 or H.265 with parameter sets.",
                        SET_CODEC + " Have it repeat SPS and PPS with each key frame.");
            case OTHER_CODEC_IN_RTP -> new Problem("The drone sends RTP that is neither H.264 nor H.265.", SET_CODEC);
            case MAVLINK ->
                new Problem(
                        "MAVLink arrives on the video's radio port.",
                        "Set video.radio-port to the port of the camera's wfb_tx (its -p).");
            case UNKNOWN ->
                new Problem(
                        "What arrives on the video's radio port is not RTP, MPEG-TS or Annex B video.",
                        "Check video.radio-port, and have the camera send H.264 or H.265 as RTP.");
        };
    }

    /** Why no browser can start on a stream as it is, and what to change in the camera. */
    public static Optional<Problem> forBrowsers(StreamReport stream) {
        if (stream.reordered()) {
            return Optional.of(new Problem(
                    "The camera sends B-frames, which browsers do not play live.",
                    "Turn them off (x264: bframes=0 or tune=zerolatency; ffmpeg: -bf 0)" + OR_CONVERT));
        }
        if (stream.keyFrames() == Frame.Entry.RECOVERY_POINT) {
            return Optional.of(new Problem(
                    "The camera sends no IDR pictures, only recovery points, at which browsers do not start.",
                    "Turn intra refresh and open GOPs off (x264: intra-refresh=0)" + OR_CONVERT));
        }
        return Optional.empty();
    }
}
