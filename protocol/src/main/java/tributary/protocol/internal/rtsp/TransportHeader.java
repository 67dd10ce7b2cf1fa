package tributary.protocol.internal.rtsp;

import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a player wants a track: on two channels of its connection, or at two UDP ports. A destination is not read, so a
 * request cannot aim the node at a third party.
 */
public record TransportHeader(boolean interleaved, int rtp, int rtcp) {
    private static final Pattern PAIR =
            Pattern.compile(";(interleaved|client_port)=([0-9]{1,5})(?:-([0-9]{1,5}))?(?=;|$)");

    /** The first that can be served of those in a Transport header. The default is for a TCP that names no channel. */
    public static TransportHeader choose(String header, int defaultChannel) throws RtspException {
        for (String offered : header.toLowerCase(Locale.ROOT).replace(" ", "").split(",", -1)) {
            String protocol = offered.split(";", 2)[0];
            boolean tcp = protocol.equals("rtp/avp/tcp");
            boolean udp = protocol.equals("rtp/avp") || protocol.equals("rtp/avp/udp");
            int rtp = tcp ? defaultChannel : -1;
            int rtcp = rtp + 1;
            for (Matcher pair = PAIR.matcher(offered); pair.find(); ) {
                if (pair.group(1).equals("interleaved") == tcp) {
                    rtp = Integer.parseInt(pair.group(2));
                    rtcp = pair.group(3) == null ? rtp + 1 : Integer.parseInt(pair.group(3));
                }
            }
            boolean inRange = Math.min(rtp, rtcp) >= (tcp ? 0 : 1024) && Math.max(rtp, rtcp) <= (tcp ? 255 : 65_535);
            if ((tcp || udp) && inRange && !offered.contains("multicast") && !offered.contains("record")) {
                return new TransportHeader(tcp, rtp, rtcp);
            }
        }
        throw new RtspException(
                RtspResponse.Status.UNSUPPORTED_TRANSPORT,
                "ask for RTP/AVP/TCP, or for unicast RTP/AVP with a client_port from 1024");
    }

    /** For the response. {@code serverPort} is the first of the node's two, and counts only for UDP. */
    public String header(int serverPort, int ssrc) {
        String way = interleaved
                ? "RTP/AVP/TCP;unicast;interleaved=" + rtp + "-" + rtcp
                : "RTP/AVP;unicast;client_port=" + rtp + "-" + rtcp + ";server_port=" + serverPort + "-"
                        + (serverPort + 1);
        return way + ";ssrc=" + HexFormat.of().withUpperCase().toHexDigits(ssrc);
    }
}
