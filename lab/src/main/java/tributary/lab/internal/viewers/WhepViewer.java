package tributary.lab.internal.viewers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.tls.DTLSClientProtocol;
import tributary.media.internal.whep.DtlsIdentity;

/** A WHEP viewer that does all that a browser does on the wire, but only counts the video: ten cost next to nothing. */
public final class WhepViewer implements CountingViewer {
    private static final DtlsIdentity IDENTITY = new DtlsIdentity();
    private static final long READ_EVERY_NS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final String ICE_USER = "bench";

    private final URI session;
    private final Map<String, String> headers;
    private final ViewerLink link;
    private volatile boolean stalled;
    private volatile boolean gone;

    private WhepViewer(URI session, Map<String, String> headers, ViewerLink link) {
        this.session = session;
        this.headers = headers;
        this.link = link;
    }

    /** Returns once the handshake is done. A refusal is an IOException with the node's answer. */
    public static WhepViewer watch(URI whep, InetAddress local) throws IOException {
        return watch(whep, local, Map.of(), offer(IDENTITY));
    }

    /** As a browser that lacks H.265. */
    static WhepViewer watchH264(URI whep, InetAddress local) throws IOException {
        return watch(whep, local, Map.of(), offer().replace("102 104", "102"));
    }

    static WhepViewer watch(URI whep, InetAddress local, Map<String, String> headers, String offer) throws IOException {
        HttpURLConnection post = connect("POST", whep, headers);
        post.setRequestProperty("Content-Type", "application/sdp");
        post.setDoOutput(true);
        try (OutputStream out = post.getOutputStream()) {
            out.write(offer.getBytes(UTF_8));
        }
        String answer = read(post, HttpURLConnection.HTTP_CREATED);
        ViewerLink link = new ViewerLink(
                local,
                new InetSocketAddress(find(answer, "c=IN IP[46] "), Integer.parseInt(find(answer, "m=video "))),
                find(answer, "a=ice-ufrag:") + ":" + ICE_USER,
                find(answer, "a=ice-pwd:"));
        try {
            new DTLSClientProtocol().connect(new DtlsClient(IDENTITY), link);
        } catch (IOException e) {
            link.close();
            throw e;
        }
        WhepViewer viewer = new WhepViewer(whep.resolve(post.getHeaderField("Location")), headers, link);
        Thread reader = new Thread(viewer::run, "viewer");
        reader.setDaemon(true);
        reader.start();
        return viewer;
    }

    /** An offer of H.264 and H.265. */
    public static String offer() {
        return offer(IDENTITY);
    }

    static String offer(DtlsIdentity identity) {
        return """
                v=0
                o=- 1 1 IN IP4 0.0.0.0
                s=-
                t=0 0
                m=video 9 UDP/TLS/RTP/SAVPF 102 104
                a=mid:0
                a=recvonly
                a=ice-ufrag:%s
                a=ice-pwd:never-asked-for-by-ice-lite
                a=fingerprint:sha-256 %s
                a=setup:actpass
                a=rtcp-mux
                a=rtpmap:102 H264/90000
                a=fmtp:102 packetization-mode=1;profile-level-id=42e01f
                a=rtpmap:104 H265/90000
                """.formatted(ICE_USER, identity.fingerprint());
    }

    private void run() {
        try (link) {
            while (!gone) {
                link.checkIfDue();
                if (!stalled) {
                    link.drain();
                }
                LockSupport.parkNanos(READ_EVERY_NS);
            }
        } catch (IOException e) {
            gone = true;
        }
    }

    @Override
    public long packets() {
        return link.packets();
    }

    ViewerLink link() {
        return link;
    }

    @Override
    public void stall() {
        stalled = true;
    }

    /** Leaves without a word. */
    public void vanish() {
        gone = true;
    }

    /** Leaves with a DELETE, unless it has vanished. */
    @Override
    public void close() throws IOException {
        if (!gone) {
            vanish();
            read(connect("DELETE", session, headers), HttpURLConnection.HTTP_OK);
        }
    }

    private static HttpURLConnection connect(String method, URI uri, Map<String, String> headers) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
        connection.setRequestMethod(method);
        connection.setConnectTimeout(10_000);
        connection.setReadTimeout(60_000);
        headers.forEach(connection::setRequestProperty);
        return connection;
    }

    private static String read(HttpURLConnection connection, int expected) throws IOException {
        int status = connection.getResponseCode();
        try (InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            String body = in == null ? "" : new String(in.readAllBytes(), UTF_8);
            if (status != expected) {
                throw new IOException(status + " " + body);
            }
            return body;
        }
    }

    private static String find(String answer, String prefix) throws IOException {
        Matcher value = Pattern.compile(prefix + "(\\S+)").matcher(answer);
        if (!value.find()) {
            throw new IOException("the answer lacks " + prefix);
        }
        return value.group(1);
    }
}
