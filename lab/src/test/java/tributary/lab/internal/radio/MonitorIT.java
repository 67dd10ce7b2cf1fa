package tributary.lab.internal.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tributary.lab.internal.flight.LabNode;
import tributary.lab.internal.flight.MonitorFeed;
import tributary.lab.internal.flight.Wait;
import tributary.lab.internal.hosts.Host;
import tributary.lab.internal.hosts.Network;
import tributary.protocol.Recording;

/** {@code tributary rx} on stand-in adapters, through the kernel's packet sockets and filter. */
class MonitorIT {
    private static final Duration TIMEOUT = Duration.ofMinutes(1);

    @TempDir
    Path directory;

    @Test
    void anAggregatorsOwnAdapterAndAForwardersAddUpAlsoAfterReplugging() throws IOException {
        Optional<String> lacking = Network.lacking();
        assumeTrue(lacking.isEmpty(), () -> lacking.orElseThrow());
        try (var network = new Network()) {
            Host near = network.addHost("near");
            Host far = network.addHost("far");
            String key = Recording.copy("gs.key", directory).toString();
            start(near, "-a", "5800", "-K", key, "--max-hold", "1000");
            start(far, "-f", "-c", near.address(), "-u", "5800");
            List<Recording> flights = List.of(Recording.named("h264-small"), Recording.named("h265-jumbo"));

            try (var player = near.inside().call(() -> new DatagramSocket(5600, InetAddress.getLoopbackAddress()))) {
                player.setReceiveBufferSize(4 << 20);
                player.setSoTimeout((int) TIMEOUT.toMillis());
                for (int flown = 0; flown < flights.size(); flown++) {
                    awaitComplaints(List.of(near, far), "wfb_adapter_missing", flown + 1);
                    try (var nearAdapter = new MonitorFeed(near.inside());
                            var farAdapter = new MonitorFeed(far.inside())) {
                        awaitComplaints(List.of(near, far), "is back", flown + 1);
                        assertThat(fly(flights.get(flown), nearAdapter, farAdapter, player))
                                .isEqualTo(flights.get(flown).payloadDigests());
                    }
                }
            }
        }
    }

    /** Each adapter hears every other fragment, which is too few for a block. */
    private static List<String> fly(Recording recording, MonitorFeed near, MonitorFeed far, DatagramSocket player)
            throws IOException {
        List<String> output = new ArrayList<>();
        Thread drone = new Thread(() -> {
            for (Recording.Frame frame : recording.frames()) {
                boolean isData = frame.packet()[0] == 1;
                for (MonitorFeed adapter :
                        isData ? List.of(frame.packet()[8] % 2 == 0 ? near : far) : List.of(near, far)) {
                    adapter.deliverFrame(frame.bytes());
                }
                Wait.sleep(Duration.ofMillis(3));
            }
        });
        drone.start();
        var packet = new DatagramPacket(new byte[4096], 4096);
        while (output.size() < recording.payloadDigests().size()) {
            player.receive(packet);
            output.add(Recording.digest(packet.getData(), 0, packet.getLength()));
        }
        Wait.until("the drone lands", TIMEOUT, () -> !drone.isAlive());
        return output;
    }

    private void start(Host host, String... flags) throws IOException {
        ProcessBuilder rx = host.inside().command("sh", LabNode.launcher(), "rx", "-i", "7669206");
        rx.command().addAll(List.of(flags));
        rx.command().add(MonitorFeed.INTERFACE);
        host.inside()
                .start(rx.redirectErrorStream(true).redirectOutput(log(host).toFile()));
    }

    private void awaitComplaints(List<Host> hosts, String text, int count) throws IOException {
        for (Host host : hosts) {
            Wait.until(
                    host + " says " + text,
                    TIMEOUT,
                    () -> Files.readString(log(host)).split(text, -1).length > count);
        }
    }

    private Path log(Host host) {
        return directory.resolve(host.name() + ".log");
    }
}
