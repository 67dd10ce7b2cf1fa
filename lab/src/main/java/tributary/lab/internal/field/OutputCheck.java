package tributary.lab.internal.field;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.concurrent.FutureTask;
import tributary.config.internal.Json;
import tributary.lab.internal.hosts.Host;

/** Holds what comes out of a receiver against a recording's ground truth. */
public final class OutputCheck {
    private static final int OUTPUT_PORT = 5600;
    private static final int SILENCE_MS = 10_000;

    private final Host receiver;
    private final FutureTask<String> verdict;

    /** Starts listening. */
    public OutputCheck(Host receiver, Path groundTruth) throws IOException {
        this.receiver = receiver;
        JsonNode truth = Json.MAPPER.readTree(groundTruth.toFile());
        DatagramSocket socket =
                receiver.inside().call(() -> new DatagramSocket(OUTPUT_PORT, InetAddress.getLoopbackAddress()));
        socket.setReceiveBufferSize(4 << 20);
        socket.setSoTimeout(SILENCE_MS);
        verdict = new FutureTask<>(() -> {
            int expected = truth.path("payloads").size();
            MessageDigest sha = MessageDigest.getInstance("SHA-256");
            var packet = new DatagramPacket(new byte[4096], 4096);
            int count = 0;
            try (socket) {
                for (; count < expected; count++) {
                    socket.receive(packet);
                    sha.update(packet.getData(), 0, packet.getLength());
                }
            } catch (SocketTimeoutException e) {
                throw new IOException("only " + count + " of " + expected + " payloads came out", e);
            }
            if (!HexFormat.of()
                    .formatHex(sha.digest())
                    .equals(truth.path("output_sha256").asText())) {
                throw new IOException("the payloads that came out are not the recording's");
            }
            return count + " payloads, byte for byte";
        });
        receiver.inside().executor().execute(verdict);
    }

    /** Throws unless the whole recording came out unchanged. */
    public String verdict() throws IOException {
        return receiver.inside().call(verdict::get);
    }
}
