package tributary.protocol.internal.sdp;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The node's side of a WebRTC session: an ICE-lite agent and DTLS server that sends one track of video, and one of sound.
 *
 * @param fingerprint the SHA-256 of the node's certificate, as SDP writes it
 * @param addresses where the viewer may reach {@code port}, the best first
 */
public record Answer(
        String iceUser, String icePassword, String fingerprint, List<InetAddress> addresses, int port, int ssrc) {
    private static final int HOST_PRIORITY = 2_130_706_431;

    /** Accepts every video codec that both sides know, so that the drone may change codec in mid-session. */
    public String to(Offer offer) {
        List<String> accepted = new ArrayList<>();
        Lines media = new Lines();
        for (MediaSection section : offer.sections) {
            Optional<String> mid = section.value("mid");
            boolean inBundle = offer.isBundled(section);
            String format = section.formats().get(0);
            if (offer.sections.indexOf(offer.video) == media.sections()) {
                video(media, offer);
            } else if (offer.sound().map(offer.sections::indexOf).equals(Optional.of(media.sections()))) {
                String opus = offer.opusType().orElseThrow().toString();
                transport(media, section, opus).add("a=sendonly");
                describe(media, section, opus);
                source(media, "sound", soundSsrc());
            } else if (inBundle && section.kind().equals("audio")) {
                // Kept though silent: refusing the section that carries the bundle's transport would end the video too.
                transport(media, section, format).add("a=inactive");
                describe(media, section, format);
            } else {
                media.section(section.kind(), 0, section.protocol(), format).add("c=IN IP4 0.0.0.0");
                mid.ifPresent(id -> media.add("a=mid:" + id));
                continue;
            }
            mid.filter(id -> inBundle).ifPresent(accepted::add);
        }
        Lines session = Lines.session("IN IP4 0.0.0.0").add("t=0 0").add("a=ice-lite");
        if (!accepted.isEmpty()) {
            session.add("a=group:BUNDLE " + String.join(" ", accepted));
        }
        return session.toString() + media;
    }

    public int soundSsrc() {
        return ssrc + 1;
    }

    public Answer withIce(String user, String password) {
        return new Answer(user, password, fingerprint, addresses, port, ssrc);
    }

    /** The fragment that answers an ICE restart (RFC 8840). It speaks of the section that carries the transport. */
    public String toRestartOf(Offer offer) {
        MediaSection first = offer.sections.get(0);
        MediaSection section = offer.isBundled(first) && first.kind().equals("audio") ? first : offer.video;
        Lines lines = new Lines()
                .add("a=ice-lite")
                .section(
                        section.kind(), 9, section.protocol(), section.formats().get(0))
                .add("a=mid:" + section.value("mid").orElseThrow())
                .add("a=ice-ufrag:" + iceUser)
                .add("a=ice-pwd:" + icePassword);
        return candidates(lines).toString();
    }

    private void video(Lines lines, Offer offer) {
        List<String> formats =
                offer.payloadTypes().values().stream().map(String::valueOf).toList();
        transport(lines, offer.video, String.join(" ", formats)).add("a=sendonly");
        for (String format : formats) {
            describe(lines, offer.video, format);
            if (offer.video.attributes().contains("rtcp-fb:" + format + " nack")) {
                lines.add("a=rtcp-fb:" + format + " nack");
            }
            if (offer.video.attributes().contains("rtcp-fb:" + format + " nack pli")) {
                lines.add("a=rtcp-fb:" + format + " nack pli");
            }
        }
        source(lines, "video", ssrc);
    }

    private static void source(Lines lines, String track, int id) {
        lines.add("a=msid:tributary " + track).add("a=ssrc:" + Integer.toUnsignedString(id) + " cname:tributary");
    }

    private Lines transport(Lines lines, MediaSection section, String formats) {
        lines.section(section.kind(), port, section.protocol(), formats)
                .add("c=" + Lines.connection(addresses.get(0)))
                .add("a=mid:" + section.value("mid").orElseThrow())
                .add("a=ice-ufrag:" + iceUser)
                .add("a=ice-pwd:" + icePassword)
                .add("a=fingerprint:sha-256 " + fingerprint)
                .add("a=setup:passive")
                .add("a=rtcp-mux");
        return candidates(lines);
    }

    private Lines candidates(Lines lines) {
        for (int i = 0; i < addresses.size(); i++) {
            lines.add("a=candidate:" + (i + 1) + " 1 udp " + (HOST_PRIORITY - (i << 8)) + " "
                    + Lines.address(addresses.get(i)) + " " + port + " typ host");
        }
        return lines.add("a=end-of-candidates");
    }

    private static void describe(Lines lines, MediaSection section, String format) {
        for (String name : List.of("rtpmap", "fmtp")) {
            section.value(name, format).ifPresent(value -> lines.add("a=" + name + ":" + format + " " + value));
        }
    }
}
