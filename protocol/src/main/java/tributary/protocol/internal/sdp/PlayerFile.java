package tributary.protocol.internal.sdp;

import static java.util.stream.Collectors.joining;

import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import tributary.protocol.internal.rtp.VideoCodec;
import tributary.protocol.internal.rtp.VideoFormat;

/** The SDP file from which ffplay and VLC learn what arrives on a UDP output. */
public final class PlayerFile {
    private PlayerFile() {}

    public static String describe(VideoFormat format, InetSocketAddress output) {
        String connection = Lines.connection(output.getAddress());
        int type = format.payloadType();
        Lines lines = Lines.session(connection)
                .add("c=" + connection)
                .add("t=0 0")
                .section("video", output.getPort(), "RTP/AVP", String.valueOf(type))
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
        return (known.isEmpty() ? lines : lines.add("a=fmtp:" + type + " " + known)).toString();
    }

    private static String base64(List<byte[]> sets) {
        return sets.stream().map(Base64.getEncoder()::encodeToString).collect(joining(","));
    }
}
