package tributary.protocol.internal.sdp;

import static java.util.stream.Collectors.joining;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import tributary.protocol.internal.rtp.VideoCodec;
import tributary.protocol.internal.rtp.VideoFormat;

/** The SDP from which a player learns what arrives on a UDP output, or in an RTSP session. */
public final class PlayerFile {
    public static final int RTSP_VIDEO_TYPE = 96;
    public static final int RTSP_SOUND_TYPE = 97;
    /** The last segments of the tracks' addresses. */
    public static final String VIDEO_TRACK = "trackID=0";

    public static final String SOUND_TRACK = "trackID=1";

    private PlayerFile() {}

    /** The video comes first, since QGroundControl plays only the first track. */
    public static String describeRtsp(VideoFormat format, boolean sound, InetAddress node) {
        Lines lines = Lines.session(Lines.connection(node))
                .add(node instanceof Inet4Address ? "c=IN IP4 0.0.0.0" : "c=IN IP6 ::")
                .add("t=0 0")
                .add("a=control:*")
                .add("a=range:npt=now-");
        video(lines, format, 0, RTSP_VIDEO_TYPE).add("a=control:" + VIDEO_TRACK);
        if (sound) {
            lines.section("audio", 0, "RTP/AVP", String.valueOf(RTSP_SOUND_TYPE))
                    .add("a=rtpmap:" + RTSP_SOUND_TYPE + " opus/48000/2")
                    .add("a=control:" + SOUND_TRACK);
        }
        return lines.toString();
    }

    public static String describe(VideoFormat format, InetSocketAddress output) {
        String connection = Lines.connection(output.getAddress());
        Lines lines = Lines.session(connection).add("c=" + connection).add("t=0 0");
        return video(lines, format, output.getPort(), format.payloadType()).toString();
    }

    private static Lines video(Lines lines, VideoFormat format, int port, int type) {
        lines.section("video", port, "RTP/AVP", String.valueOf(type))
                .add("a=rtpmap:" + type + " " + format.codec().name() + "/90000");
        Stream<String> parameters = format.codec() == VideoCodec.H264
                ? Stream.of(
                        "packetization-mode=1",
                        "profile-level-id=" + format.profileLevelId().orElse(""),
                        "sprop-parameter-sets=" + base64(format.parameterSets()))
                : Stream.of(
                        "sprop-vps=" + base64(format.vps()),
                        "sprop-sps=" + base64(format.sps()),
                        "sprop-pps=" + base64(format.pps()));
        String known = parameters
                .filter(parameter -> parameter.indexOf('=') < parameter.length() - 1)
                .collect(joining(";"));
        return known.isEmpty() ? lines : lines.add("a=fmtp:" + type + " " + known);
    }

    private static String base64(List<byte[]> sets) {
        return sets.stream().map(Base64.getEncoder()::encodeToString).collect(joining(","));
    }
}
