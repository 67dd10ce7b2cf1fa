package tributary.node.internal.rx;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import tributary.node.internal.cli.Main;
import tributary.protocol.wfb.ForwardHeader;
import tributary.protocol.wfb.LinkKeys;
import tributary.protocol.wfb.Packets;
import tributary.protocol.wfb.Transmitter;

/** Runs {@code rx} on a made-up flight for a moment, so that Java can archive the classes that it loads. */
public final class RxArchiveRun {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final int PAYLOADS = 400;
    private static final int POLL_MS = 5;

    private RxArchiveRun() {}

    /** The script that starts it ends it, should no payload ever come. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        LinkKeys keys = LinkKeys.generate();
        Path keyFile = Files.write(
                Files.createTempFile("tributary", ".key"), keys.ground().bytes());
        try (var player = new DatagramSocket(0, LOOPBACK);
                var forwarder = new DatagramSocket(0, LOOPBACK)) {
            int port = freePort();
            String[] command = {
                "rx",
                "-K",
                keyFile.toString(),
                "-a",
                "" + port,
                "-u",
                "" + player.getLocalPort(),
                "-l",
                "50",
                "-R",
                "1000000"
            };
            Thread rx = new Thread(() -> Main.main(command));
            rx.start();
            fly(new Transmitter(keys.drone(), 0, 0, 8, 12, new Random(0), lossyPath(forwarder, port)), player);
        } finally {
            Files.delete(keyFile);
        }
        System.exit(0);
    }

    private static void fly(Transmitter drone, DatagramSocket player) throws IOException, InterruptedException {
        byte[] payload = new byte[64];
        player.setSoTimeout(POLL_MS);
        for (int sent = 0, received = 0; received < PAYLOADS; sent++) {
            drone.send(payload, 0, payload.length);
            if (sent % 50 == 49) {
                drone.announce();
            }
            try {
                player.receive(new DatagramPacket(payload, payload.length));
                received++;
                Thread.sleep(1);
            } catch (SocketTimeoutException notYet) {
                // It is still starting, or waits for a repair.
            }
        }
    }

    private static Transmitter.Air lossyPath(DatagramSocket forwarder, int port) {
        Random random = new Random(0);
        ForwardHeader heard = new ForwardHeader();
        heard.addAntenna(0, -60, -90);
        byte[] datagram = new byte[ForwardHeader.BYTES + Packets.MAX_BYTES];
        heard.write(datagram, 0);
        return (packet, length) -> {
            System.arraycopy(packet, 0, datagram, ForwardHeader.BYTES, length);
            try {
                if (random.nextInt(5) > 0) {
                    forwarder.send(new DatagramPacket(datagram, ForwardHeader.BYTES + length, LOOPBACK, port));
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    private static int freePort() throws IOException {
        try (var probe = new DatagramSocket(0, LOOPBACK)) {
            return probe.getLocalPort();
        }
    }
}
