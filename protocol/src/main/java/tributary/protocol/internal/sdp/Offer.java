package tributary.protocol.internal.sdp;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tributary.protocol.internal.rtp.VideoCodec;
import tributary.protocol.internal.rtp.Vp8Picture;

/**
 * A viewer's WebRTC offer. Its candidates are not read: the viewer's connectivity checks show where it is, so
 * {@code .local} names need no resolving, and an offer cannot aim the node at a third party.
 */
public final class Offer {
    public static final int MAX_CHARS = 64 * 1024;
    private static final int MAX_SECTIONS = 8;
    private static final int MAX_FORMATS = 128;
    private static final Pattern SPACES = Pattern.compile(" +");
    private static final Pattern PRINTABLE = Pattern.compile("[\\t\\x20-\\x7e]*");
    private static final Pattern PAYLOAD_TYPE = Pattern.compile("\\d\\d?|1[01]\\d|12[0-7]");
    private static final Pattern SHA_256 = Pattern.compile("(?i)sha-256 ((?:\\p{XDigit}{2}:){31}\\p{XDigit}{2})");
    private static final Pattern PROFILE = Pattern.compile("profile-level-id=(\\p{XDigit}{2})");
    /** H.264 profiles from the least useful to the most: Baseline, Main, High 4:4:4, High. */
    private static final List<String> PROFILES = List.of("42", "4d", "f4", "64");

    final List<MediaSection> sections;
    final MediaSection video;
    private final boolean fromFirefox;
    private final String iceUser;
    private final byte[] fingerprint;

    private Offer(List<MediaSection> sections, MediaSection video, boolean fromFirefox) throws SdpException {
        this.fromFirefox = fromFirefox;
        this.sections = sections;
        this.video = video;
        video.required("mid");
        if (video.value("setup").filter("passive"::equals).isPresent()) {
            throw new SdpException("The offer must have a=setup:actpass or a=setup:active.");
        }
        MediaSection transport = video.value("ice-ufrag").isPresent() ? video : sections.get(0);
        this.iceUser = transport.required("ice-ufrag");
        this.fingerprint = transport
                .values("fingerprint")
                .map(SHA_256::matcher)
                .filter(Matcher::matches)
                .map(match -> HexFormat.ofDelimiter(":").parseHex(match.group(1)))
                .findFirst()
                .orElseThrow(() -> new SdpException("The offer has no well-formed a=fingerprint:sha-256."));
    }

    public static Offer parse(String text) throws SdpException {
        if (text.length() > MAX_CHARS) {
            throw new SdpException("The offer is longer than " + MAX_CHARS + " characters.");
        }
        if (!text.startsWith("v=0")) {
            throw new SdpException("The body is not SDP: it does not begin with v=0.");
        }
        List<MediaSection> sections = sections(text);
        for (MediaSection section : sections) {
            if (section.kind().equals("video") && section.receives()) {
                return new Offer(sections, section, text.contains("\no=mozilla"));
            }
        }
        throw new SdpException("The offer has no video section that receives.");
    }

    private static List<MediaSection> sections(String text) throws SdpException {
        List<MediaSection> sections = new ArrayList<>();
        List<String> session = new ArrayList<>();
        List<String> attributes = session;
        for (String line : text.lines().toList()) {
            if ((line.startsWith("a=") || line.startsWith("m="))
                    && !PRINTABLE.matcher(line).matches()) {
                continue; // nothing that is read, and so echoed in the answer, may hold other characters
            }
            if (line.startsWith("a=")) {
                attributes.add(line.substring(2).strip());
            } else if (line.startsWith("m=")) {
                List<String> words = SPACES.splitAsStream(line.substring(2)).toList();
                if (words.size() < 4 || words.size() > 3 + MAX_FORMATS) {
                    throw new SdpException("An m= line needs a kind, a port, a protocol and 1 to 128 formats.");
                }
                if (sections.size() == MAX_SECTIONS) {
                    throw new SdpException("The offer has more than " + MAX_SECTIONS + " media sections.");
                }
                attributes = new ArrayList<>();
                sections.add(new MediaSection(words.get(0), words.get(2), words.subList(3, words.size()), attributes));
            }
        }
        sections.forEach(section -> section.attributes().addAll(session));
        return sections;
    }

    public String iceUser() {
        return iceUser;
    }

    /** The SHA-256 of the certificate that the viewer will show. */
    public byte[] fingerprint() {
        return fingerprint.clone();
    }

    /**
     * The payload type under which the viewer best takes a codec. For H.264 any profile will do, the highest first:
     * browsers offer fewer profiles than their decoders read.
     */
    public Optional<Integer> payloadType(VideoCodec codec) {
        return payloadType(codec.name());
    }

    private Optional<Integer> payloadType(String encoding) {
        boolean h264 = encoding.equals(VideoCodec.H264.name());
        return video.formats().stream()
                .filter(format -> PAYLOAD_TYPE.matcher(format).matches())
                .filter(format -> video.value("rtpmap", format)
                        .filter((encoding + "/90000")::equalsIgnoreCase)
                        .isPresent())
                .filter(format -> !h264 || parameters(format).contains("packetization-mode=1"))
                .max(Comparator.comparingInt(format -> rank(h264, parameters(format))))
                .map(Integer::valueOf);
    }

    /** The best payload type of each codec that the viewer takes, by its name. VP8 counts only in place of H.264. */
    public Map<String, Integer> payloadTypes() {
        Map<String, Integer> types = new TreeMap<>();
        for (VideoCodec codec : VideoCodec.values()) {
            payloadType(codec).ifPresent(type -> types.put(codec.name(), type));
        }
        if (!types.containsKey(VideoCodec.H264.name())) {
            payloadType(Vp8Picture.ENCODING).ifPresent(type -> types.put(Vp8Picture.ENCODING, type));
        }
        return types;
    }

    /** The payload type under which the viewer takes Opus, if it asks for sound on the video's transport. */
    public Optional<Integer> opusType() {
        return sound().flatMap(Offer::opusFormat).map(Integer::valueOf);
    }

    Optional<MediaSection> sound() {
        return sections.stream()
                .filter(section -> section.kind().equals("audio") && section.receives() && isBundled(section))
                .filter(section -> opusFormat(section).isPresent())
                .findFirst();
    }

    boolean isBundled(MediaSection section) {
        return video.values("group")
                .filter(group -> group.startsWith("BUNDLE "))
                .flatMap(group -> SPACES.splitAsStream(group).skip(1))
                .anyMatch(mid -> section.value("mid").equals(Optional.of(mid)));
    }

    private static Optional<String> opusFormat(MediaSection section) {
        return section.formats().stream()
                .filter(format -> PAYLOAD_TYPE.matcher(format).matches())
                .filter(format -> section.value("rtpmap", format)
                        .filter("opus/48000/2"::equalsIgnoreCase)
                        .isPresent())
                .findFirst();
    }

    /** Firefox names itself in the origin line. */
    public boolean isFromFirefox() {
        return fromFirefox;
    }

    private String parameters(String format) {
        return video.value("fmtp", format).orElse("").toLowerCase(Locale.ROOT);
    }

    private static int rank(boolean h264, String parameters) {
        if (!h264) {
            return parameters.contains("profile-id=1") ? 1 : 0;
        }
        Matcher profile = PROFILE.matcher(parameters);
        return profile.find() ? PROFILES.indexOf(profile.group(1)) : -1;
    }
}
