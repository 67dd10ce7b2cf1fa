package tributary.media.internal.whep;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tributary.dataplane.internal.support.Refusal;
import tributary.dataplane.internal.support.Subscription;
import tributary.media.internal.video.Listeners;
import tributary.media.internal.video.VideoFeed;
import tributary.protocol.internal.rtp.VideoCodec;
import tributary.protocol.internal.rtp.VideoFormat;
import tributary.protocol.internal.sdp.Answer;
import tributary.protocol.internal.sdp.Offer;

/** The WHEP sessions. Until the first one there is no thread, socket or key, and DTLS is not even loaded. */
public final class Viewers implements AutoCloseable {
    /** {@code firstPort} is 0 to let the system choose each viewer's UDP port. */
    public record Rules(InetAddress bind, int firstPort, int maxViewers, Duration patience) {}

    public record Session(String id, String answer) {}

    private final VideoFeed feed;
    private final Rules rules;
    private final ViewerCounts counts = new ViewerCounts();
    private final Map<String, Viewer> sessions = new ConcurrentHashMap<>();
    private final PacketHistory history = new PacketHistory();
    private final Listeners<String> starts = new Listeners<>();
    private @Nullable DtlsIdentity identity;
    private @Nullable Broadcast broadcast;

    public Viewers(VideoFeed feed, Rules rules) {
        this.feed = feed;
        this.rules = rules;
    }

    /** Answers an offer, naming {@code addresses} as the ways to the node. The session ends with the caller's access. */
    public synchronized Session open(
            Offer offer, List<InetAddress> addresses, Function<Runnable, Subscription> whenAccessEnds)
            throws IOException {
        Map<VideoCodec, Integer> payloadTypes = payloadTypes(offer);
        if (sessions.size() >= rules.maxViewers) {
            throw new Refusal(
                    Refusal.Code.TOO_MANY_VIEWERS,
                    "the node already has its limit of " + rules.maxViewers
                            + " viewers; close one, raise whep.max-viewers, or serve more through MediaMTX");
        }
        if (identity == null) {
            identity = new DtlsIdentity();
        }
        SecureRandom random = identity.crypto().getSecureRandom();
        DatagramChannel channel = bindChannel();
        Answer answer = new Answer(
                token(random, 4),
                token(random, 16),
                identity.fingerprint(),
                addresses,
                channel.socket().getLocalPort(),
                random.nextInt(1, Integer.MAX_VALUE));
        ViewerSocket socket = new ViewerSocket(
                channel, answer.iceUser() + ":" + offer.iceUser(), answer.icePassword(), rules.patience, counts);
        Viewer viewer =
                new Viewer(socket, new DtlsServer(identity, offer.fingerprint()), payloadTypes, answer.ssrc(), counts);
        String id = token(random, 16);
        start(id, viewer, whenAccessEnds);
        return new Session(id, answer.to(offer));
    }

    private Map<VideoCodec, Integer> payloadTypes(Offer offer) {
        Map<VideoCodec, Integer> types = new EnumMap<>(VideoCodec.class);
        for (VideoCodec codec : VideoCodec.values()) {
            offer.payloadType(codec).ifPresent(type -> types.put(codec, type));
        }
        Optional<VideoCodec> sent = feed.format().map(VideoFormat::codec);
        if (sent.isPresent() ? types.containsKey(sent.get()) : !types.isEmpty()) {
            return types;
        }
        VideoCodec lacking = sent.orElse(VideoCodec.H264);
        String advice = lacking == VideoCodec.H265
                ? "Use Safari, or Chrome on a device that decodes H.265 in hardware; switch the camera to H.264;"
                : "Use Chrome, Safari, or Firefox with its OpenH264 plugin;";
        throw new Refusal(
                Refusal.Code.CODEC_UNSUPPORTED,
                "This browser does not offer " + lacking.title()
                        + ", and the node does not transcode the drone's video. " + advice
                        + " or play a UDP output in VLC, ffplay or QGroundControl.");
    }

    private DatagramChannel bindChannel() throws IOException {
        DatagramChannel channel = DatagramChannel.open();
        int ports = rules.firstPort == 0 ? 1 : rules.maxViewers;
        for (int i = 0; i < ports; i++) {
            try {
                return channel.bind(new InetSocketAddress(rules.bind, rules.firstPort + i));
            } catch (BindException e) {
                // Another viewer has it.
            }
        }
        channel.close();
        throw new Refusal(Refusal.Code.BIND_FAILED, "no UDP port is free for the video; see whep.first-udp-port");
    }

    private void start(String id, Viewer viewer, Function<Runnable, Subscription> whenAccessEnds) {
        Broadcast running = broadcast == null ? new Broadcast(feed, history) : broadcast;
        broadcast = running;
        sessions.put(id, viewer);
        Subscription access = whenAccessEnds.apply(viewer::end);
        Thread thread = new Thread(
                () -> {
                    try {
                        viewer.run(running, () -> starts.tell("whep"));
                    } finally {
                        access.close();
                        forget(id);
                    }
                },
                "whep-viewer");
        thread.setDaemon(true);
        thread.start();
    }

    /** The answer is false if there is no such session. */
    public boolean end(String id) {
        Viewer viewer = sessions.get(id);
        if (viewer != null) {
            viewer.end();
            forget(id);
        }
        return viewer != null;
    }

    private synchronized void forget(String id) {
        sessions.remove(id);
        if (sessions.isEmpty() && broadcast != null) {
            broadcast.close();
            broadcast = null;
        }
    }

    public Subscription whenViewerStarts(Runnable listener) {
        return starts.add(protocol -> listener.run());
    }

    public boolean has(String id) {
        return sessions.containsKey(id);
    }

    public int count() {
        return sessions.size();
    }

    public int limit() {
        return rules.maxViewers;
    }

    public ViewerCounts counts() {
        return counts;
    }

    private static String token(SecureRandom random, int bytes) {
        byte[] token = new byte[bytes];
        random.nextBytes(token);
        return HexFormat.of().formatHex(token);
    }

    @Override
    public void close() {
        sessions.keySet().forEach(this::end);
    }
}
