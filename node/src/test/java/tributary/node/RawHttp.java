package tributary.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;

/** Requests that HttpClient will not make: from a chosen address, with any Host, or not well formed. */
public final class RawHttp {
    private RawHttp() {}

    /** The whole answer. {@code head} is the request line and headers, one a line. */
    public static String send(String from, String to, String head, String body) throws IOException {
        try (Socket socket = new Socket(InetAddress.getByName(to), 8080, InetAddress.getByName(from), 0)) {
            socket.setSoTimeout(60_000);
            byte[] content = body.getBytes(UTF_8);
            String headers = head.replace("\n", "\r\n") + "\r\nConnection: close\r\nContent-Length: " + content.length;
            socket.getOutputStream().write((headers + "\r\n\r\n" + body).getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
