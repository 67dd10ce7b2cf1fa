package tributary.lab.internal.logins;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import tributary.config.internal.Json;
import tributary.node.internal.api.Endpoint;

/** Wrong passwords at an even pace, each on a new connection, from many loopback addresses and for many names. */
final class LoginFlood implements AutoCloseable {
    static final int NO_ANSWER = 0;

    private static final int SENDERS = 16;

    private final ScheduledExecutorService senders = Executors.newScheduledThreadPool(SENDERS);
    private final AtomicInteger sent = new AtomicInteger();

    /** Reports each answer's status. */
    LoginFlood(InetAddress node, String victim, int perSecond, int addresses, IntConsumer statuses) {
        long intervalNs = TimeUnit.SECONDS.toNanos(1) / perSecond;
        for (int i = 0; i < SENDERS; i++) {
            Future<?> unused = senders.scheduleAtFixedRate(
                    () -> statuses.accept(guess(node, victim, addresses)),
                    i * intervalNs,
                    SENDERS * intervalNs,
                    TimeUnit.NANOSECONDS);
        }
    }

    /** The answer's status. */
    static int post(InetAddress from, InetAddress node, String path, Map<String, String> body) throws IOException {
        try (Socket socket = new Socket(node, 8080, from, 0)) {
            socket.setSoTimeout(30_000);
            String json = Json.text(body);
            String request = "POST " + Endpoint.API + path + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n"
                    + "Content-Length: " + json.length() + "\r\n\r\n" + json;
            socket.getOutputStream().write(request.getBytes(UTF_8));
            String[] words = new String(socket.getInputStream().readAllBytes(), UTF_8).split(" ", 3);
            return words.length < 3 ? NO_ANSWER : Integer.parseInt(words[1]);
        }
    }

    @Override
    public void close() {
        senders.shutdownNow();
    }

    private int guess(InetAddress node, String victim, int addresses) {
        int number = sent.getAndIncrement();
        int host = number % addresses;
        // Names that no one has cost a hash too, and share no account's limit.
        String name = number % 3 == 0 ? victim : "user" + number;
        try {
            InetAddress from =
                    InetAddress.getByAddress(new byte[] {127, 78, (byte) (host / 250), (byte) (1 + host % 250)});
            return post(from, node, "/auth/login", Map.of("name", name, "password", "guess " + number));
        } catch (IOException e) {
            return NO_ANSWER;
        }
    }
}
