package tributary.node.internal.rx;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static tributary.node.internal.station.Meshes.eventually;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tributary.node.Listener;
import tributary.node.Program;
import tributary.protocol.Recording;
import tributary.protocol.wfb.LinkKeys;

class RxIT {
    private static final int RECOVERED = 6;
    private static final int OUT = 9;
    private static final Recording SMALL = Recording.named("h264-small");

    @TempDir
    Path directory;

    private Path key;
    private String capture;

    @BeforeEach
    void copyFiles() throws IOException {
        key = Recording.copy("gs.key", directory);
        capture = Recording.copy("h264-small.pcap", directory).toString();
    }

    @Test
    void aCaptureComesOutWholeWithStocksReportLines() throws IOException {
        try (var player = new Listener()) {
            Program.Result result = rx(player, "--pcap", capture);

            assertThat(result.exitCode()).as(result.err()).isZero();
            assertThat(player.awaitDigests(SMALL.payloadDigests().size())).isEqualTo(SMALL.payloadDigests());
            assertThat(result.out().lines())
                    .allMatch(
                            line -> line.matches(
                                    "\\d+\t(SESSION\t0:1:8:12|PKT\t\\d+(:\\d+){10}|RX_ANT\t\\d+:\\d+:\\d+\t[0-9a-f]+\t\\d+(:-?\\d+){6})"));
            assertThat(total(result.out(), OUT))
                    .isEqualTo(SMALL.payloadDigests().size());
        }
    }

    @Test
    void twoForwardersThatEachHearAThirdGiveTheWholeStream() throws Exception {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        Path reports = directory.resolve("reports");
        int port;
        try (var probe = new DatagramSocket(0, loopback)) {
            port = probe.getLocalPort();
        }
        try (var player = new Listener();
                var first = new DatagramSocket(0, loopback);
                var second = new DatagramSocket(0, loopback)) {
            Process rx = Program.command(arguments(player, "-a", "" + port, "-l", "100", "--max-hold", "1000"))
                    .redirectOutput(reports.toFile())
                    .start();
            try {
                eventually("the first report").until(() -> Files.size(reports) > 0);
                for (Recording.Frame frame : SMALL.frames()) {
                    var datagram = new DatagramPacket(frame.datagram(), frame.datagram().length, loopback, port);
                    int share = frame.packet()[0] == 1 ? frame.packet()[8] % 3 : -1;
                    if (share == -1 || share == 0) {
                        first.send(datagram);
                    }
                    if (share == -1 || share == 2) {
                        second.send(datagram);
                    }
                    LockSupport.parkNanos(2_000_000);
                }

                assertThat(player.awaitDigests(SMALL.payloadDigests().size())).isEqualTo(SMALL.payloadDigests());
                eventually("the repairs' report").until(() -> total(Files.readString(reports), RECOVERED) > 50);
                assertThat(reports).content().contains("\t7f00000100000000\t");
            } finally {
                rx.destroyForcibly().waitFor();
            }
        }
    }

    @Test
    void theServiceOfTheStableReleaseGetsItsNineFields() throws Exception {
        Path wfbRx = Path.of(System.getProperty("tributary.launcher")).resolveSibling("wfb_rx");
        try (var player = new Listener()) {
            List<String> stable = arguments(player, "--pcap", capture, "-R", "2097152", "-l", "60000");
            List<String> current =
                    arguments(player, "--pcap", capture, "-R", "2097152", "-s", "2097152", "-l", "60000");

            long[] nine = lastPktLine(wfbRx, stable);
            long[] eleven = lastPktLine(wfbRx, current);

            assertThat(eleven).hasSize(11);
            assertThat(nine)
                    .containsExactly(
                            SMALL.frames().size(),
                            eleven[1],
                            0,
                            SMALL.frames().size(),
                            0,
                            0,
                            0,
                            SMALL.payloadDigests().size(),
                            eleven[10]);
        }
    }

    @Test
    void eachReasonForNoVideoIsToldApart() throws IOException {
        try (var player = new Listener()) {
            assertThat(failure(Program.run("rx", "--pcap", capture, "-K", key.toString())))
                    .contains("another link id or radio port", "" + SMALL.linkId());

            LinkKeys other = LinkKeys.generate();
            Files.write(key, other.ground().bytes());
            assertThat(failure(rx(player, "--pcap", capture)))
                    .contains("wrong key", other.ground().fingerprint());

            Files.write(key, Arrays.copyOf(other.ground().bytes(), 65));
            assertThat(failure(rx(player, "--pcap", capture))).contains(key.toString(), "65", "64");
        }
    }

    @Test
    void keygenGivesStocksKeysForAPasswordAndReplacesNoOthers() throws Exception {
        Files.delete(key);

        assertThat(keygen("secret password")).isZero();
        assertThat(keygen("another password")).isOne();

        assertThat(key).hasBinaryContent(Recording.resource("gs.key"));
        assertThat(directory.resolve("drone.key")).hasBinaryContent(Recording.resource("drone.key"));
    }

    private long[] lastPktLine(Path program, List<String> rxArguments) throws Exception {
        var command = new ArrayList<>(List.of("sh", program.toString()));
        command.addAll(rxArguments.subList(1, rxArguments.size()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        assertThat(process.waitFor()).as(printed).isZero();
        assertThat(printed.lines()).as("nothing but reports").allMatch(line -> line.matches("\\d+\t.*"));
        return Arrays.stream(printed.substring(printed.lastIndexOf('\t') + 1).split(":"))
                .mapToLong(Long::parseLong)
                .toArray();
    }

    private int keygen(String password) throws Exception {
        return Program.command(List.of("keygen", password))
                .directory(directory.toFile())
                .start()
                .waitFor();
    }

    private Program.Result rx(Listener player, String... flags) {
        return Program.run(arguments(player, flags).toArray(String[]::new));
    }

    private List<String> arguments(Listener player, String... flags) {
        var arguments = new ArrayList<>(List.of("rx", "-K", key.toString(), "-i", "" + SMALL.linkId()));
        arguments.addAll(List.of("-c", player.address.getHostString(), "-u", "" + player.address.getPort()));
        arguments.addAll(List.of(flags));
        return arguments;
    }

    private static String failure(Program.Result result) {
        assertThat(result.exitCode()).isOne();
        return result.err();
    }

    private static int total(String reports, int field) {
        return reports.lines()
                .filter(line -> line.matches(".*\tPKT\t\\d+(:\\d+){10}"))
                .mapToInt(line -> Integer.parseInt(line.split("[\t:]", -1)[2 + field]))
                .sum();
    }
}
