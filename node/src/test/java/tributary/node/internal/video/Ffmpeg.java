package tributary.node.internal.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import tributary.node.testing.Browser;

/** Decodes video with ffmpeg, and gives a digest of each picture's pixels. */
public final class Ffmpeg {
    private static final byte[] GOODBYE = HexFormat.of().parseHex("81cb00010000000100000000");

    private final String program = Browser.require("ffmpeg").getPath();
    private final Path directory;

    Ffmpeg(Path directory) {
        this.directory = directory;
    }

    List<String> decodeFile(byte[] content) throws IOException, InterruptedException {
        return finish(
                start("-i", Files.write(directory.resolve("in.ts"), content).toString()));
    }

    /** Plays packets to an ffmpeg that listens where the SDP file says. */
    List<String> decodeRtp(String sdp, InetSocketAddress to, List<byte[]> packets)
            throws IOException, InterruptedException {
        Process process = start(
                "-protocol_whitelist",
                "file,udp,rtp",
                "-listen_timeout",
                "60",
                "-localaddr",
                to.getHostString(),
                "-i",
                Files.writeString(directory.resolve("in.sdp"), sdp).toString());
        try (DatagramSocket socket = new DatagramSocket(0, to.getAddress())) {
            for (int i = 0; i < packets.size(); i++) {
                if (i % 16 == 0) {
                    UdpQueue.awaitEmpty(to);
                }
                socket.send(new DatagramPacket(packets.get(i), packets.get(i).length, to));
            }
            socket.send(new DatagramPacket(GOODBYE, GOODBYE.length, to));
            return finish(process);
        } finally {
            process.destroyForcibly();
        }
    }

    /** What the last run complained of. */
    String complaints() throws IOException {
        return Files.readString(directory.resolve("errors"));
    }

    private Process start(String... input) throws IOException {
        List<String> command = new ArrayList<>(List.of(program, "-nostdin", "-v", "warning"));
        command.addAll(List.of(input));
        command.addAll(List.of("-fps_mode", "passthrough", "-f", "framemd5", "-"));
        return new ProcessBuilder(command)
                .redirectOutput(directory.resolve("digests").toFile())
                .redirectError(directory.resolve("errors").toFile())
                .start();
    }

    private List<String> finish(Process process) throws IOException, InterruptedException {
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("ffmpeg ends").isTrue();
            assertThat(process.exitValue()).as(complaints()).isZero();
        } finally {
            process.destroyForcibly();
        }
        return Files.readAllLines(directory.resolve("digests")).stream()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.substring(line.lastIndexOf(' ') + 1))
                .toList();
    }
}
