package tributary.media.internal.whep;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.Refusal;
import tributary.dataplane.internal.support.Subscription;
import tributary.dataplane.internal.support.Threads;
import tributary.media.internal.broadcast.Audience;
import tributary.media.internal.broadcast.ViewerCounts;
import tributary.media.internal.convert.Converter;
import tributary.media.internal.video.Pictures;
import tributary.protocol.internal.rtp.VideoCodec;
import tributary.protocol.internal.sdp.Answer;
import tributary.protocol.internal.sdp.Offer;

/** The WHEP sessions. Until the first one there is no thread, socket or key, and DTLS is not even loaded. */
public final class Viewers implements AutoCloseable {
    /** {@code firstPort} is 0 to let the system choose each viewer's UDP port. */
    public record Rules(int firstPort, Duration timeout) {}

    /** {@code iceTag} is the entity tag of the session's ICE credentials. */
    public record Session(String id, String answer, String iceTag) {}

    private final Pictures pictures;
    private final Audience audience;
    private final Converter converter;
    private final Rules rules;
    private final ViewerCounts counts = new ViewerCounts();
    private final Map<String, Seated> sessions = new ConcurrentHashMap<>();
    private @Nullable DtlsIdentity identity;

    private record Seated(Viewer viewer, Audience.Place place) {}

    public Viewers(Pictures pictures, Audience audience, Converter converter, Rules rules) {
        this.pictures = pictures;
        this.audience = audience;
        this.converter = converter;
        this.rules = rules;
    }

    /** Answers an offer. The session ends with the caller's access. */
    public synchronized Session open(
            Offer offer, Candidates candidates, Function<Runnable, Subscription> whenAccessEnds) throws IOException {
        RenditionChoice choice = choose(offer);
        Audience.Place place = audience.takePlace();
        try {
            DatagramChannel channel = bindChannel(candidates.bind());
            Answer answer = new Answer(
                    token(4),
                    token(16),
                    identity().fingerprint(),
                    candidates.addresses(),
                    channel.socket().getLocalPort(),
                    identity().crypto().getSecureRandom().nextInt(1, Integer.MAX_VALUE - 1));
            ViewerSocket socket = new ViewerSocket(channel, candidates::admits, rules.timeout, counts);
            Viewer viewer = new Viewer(socket, offer, answer, audience, choice, counts);
            String id = token(16);
            start(id, new Seated(viewer, place), new DtlsServer(identity(), offer.fingerprint()), whenAccessEnds);
            return new Session(id, answer.to(offer), viewer.iceTag());
        } catch (IOException | RuntimeException e) {
            place.close();
            throw e;
        }
    }

    private RenditionChoice choose(Offer offer) {
        Set<String> offered = offer.payloadTypes().keySet();
        RenditionChoice choice = new RenditionChoice(offered, converter.isAvailable());
        List<VideoCodec> possible = Optional.ofNullable(pictures.catchUp().format())
                .map(format -> List.of(format.codec()))
                .orElse(List.of(VideoCodec.values()));
        if (possible.stream().map(VideoCodec::name).anyMatch(choice::canServe)) {
            return choice;
        }
        String converting = converter.isAvailable()
                ? ", nor a codec that the node converts to. Use"
                : ", and the node has no ffmpeg to convert it. Install ffmpeg on the node; use";
        String browsers = possible.get(0) == VideoCodec.H265
                ? " Safari, or Chrome on a device that decodes H.265 in hardware; switch the camera to H.264 (OpenIPC: video0.codec);"
                : " Chrome, Safari, or Firefox with its OpenH264 plugin;";
        throw new Refusal(
                Refusal.Code.CODEC_UNSUPPORTED,
                "This browser does not offer " + possible.get(0).title() + converting + browsers
                        + " or play RTSP in VLC, ffplay or QGroundControl.");
    }

    private DatagramChannel bindChannel(InetAddress bind) throws IOException {
        DatagramChannel channel = DatagramChannel.open();
        int ports = rules.firstPort == 0 ? 1 : audience.limit();
        for (int i = 0; i < ports; i++) {
            try {
                return channel.bind(new InetSocketAddress(bind, rules.firstPort + i));
            } catch (BindException e) {
                // Another viewer has it.
            }
        }
        channel.close();
        throw new Refusal(Refusal.Code.BIND_FAILED, "no UDP port is free for the video; see whep.first-udp-port");
    }

    private void start(String id, Seated seated, DtlsServer dtls, Function<Runnable, Subscription> whenAccessEnds) {
        Subscription access = whenAccessEnds.apply(seated.viewer::end);
        sessions.put(id, seated);
        seated.place.seat(seated.viewer);
        Threads.named("whep-viewer")
                .newThread(() -> {
                    try (access) {
                        seated.viewer.run(dtls, seated.place::start);
                    } finally {
                        end(id);
                    }
                })
                .start();
    }

    /** The answer is false if there is no such session. */
    public boolean end(String id) {
        Seated seated = sessions.remove(id);
        if (seated != null) {
            seated.viewer.end();
            seated.place.close();
        }
        return seated != null;
    }

    /** Empty if there is no such session. */
    public Optional<String> iceTag(String id) {
        return Optional.ofNullable(sessions.get(id)).map(seated -> seated.viewer.iceTag());
    }

    /** Empty unless the viewer's ICE user name is a new one. The session's answer is then an SDP fragment. */
    public synchronized Optional<Session> restartIce(String id, String viewerIceUser) {
        return Optional.ofNullable(sessions.get(id))
                .map(Seated::viewer)
                .flatMap(viewer -> viewer.restartIce(viewerIceUser, token(4), token(16))
                        .map(answer -> new Session(id, answer, viewer.iceTag())));
    }

    public int count() {
        return sessions.size();
    }

    public ViewerCounts counts() {
        return counts;
    }

    private DtlsIdentity identity() {
        identity = identity == null ? new DtlsIdentity() : identity;
        return identity;
    }

    private String token(int bytes) {
        byte[] token = new byte[bytes];
        identity().crypto().getSecureRandom().nextBytes(token);
        return HexFormat.of().formatHex(token);
    }

    @Override
    public void close() {
        sessions.keySet().forEach(this::end);
    }
}
