package tributary.dataplane.internal.combine;

import static org.assertj.core.api.Assertions.assertThat;
import static tributary.dataplane.internal.combine.CombinerFixture.MS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tributary.fec.Position;
import tributary.protocol.Recording;
import tributary.protocol.wfb.Announcement;
import tributary.protocol.wfb.PacketCipher;
import tributary.protocol.wfb.Packets;

/** What a stock transmitter sent, through lossy and delayed paths, against a perfect combiner. */
class RecordingsTest {
    private record Path(double loss, int delayMs) {}

    private record Arrival(long atNs, int path, int frame) {}

    private record Block(Announcement session, long number) {}

    static List<Recording> recordings() {
        return Recording.names().stream().map(Recording::named).toList();
    }

    @ParameterizedTest
    @MethodSource("recordings")
    void aCleanRecordingComesOutByteForByte(Recording recording) {
        assertThat(combine(recording, arrivals(recording, List.of(new Path(0, 0)), 0)))
                .isEqualTo(recording.payloadDigests());
    }

    @ParameterizedTest
    @MethodSource("recordings")
    void nothingThatThePathsHeardBetweenThemIsLost(Recording recording) {
        List<List<Path>> fields =
                List.of(List.of(new Path(0.2, 0)), List.of(new Path(0.6, 0), new Path(0.5, 15), new Path(0.5, 45)));
        for (int seed = 0; seed < 20; seed++) {
            List<Arrival> arrivals = arrivals(recording, fields.get(seed % 2), seed);

            assertThat(combine(recording, arrivals)).as("seed " + seed).isEqualTo(possible(recording, arrivals));
        }
    }

    private static List<Arrival> arrivals(Recording recording, List<Path> paths, long seed) {
        Random random = new Random(seed);
        List<Arrival> arrivals = new ArrayList<>();
        for (int frame = 0; frame < recording.frames().size(); frame++) {
            Recording.Frame sent = recording.frames().get(frame);
            for (int path = 0; path < paths.size(); path++) {
                if (random.nextDouble() >= paths.get(path).loss()
                        || !Packets.isData(sent.packet(), 0, sent.packet().length)) {
                    arrivals.add(new Arrival(sent.atNs() + paths.get(path).delayMs() * MS, path, frame));
                }
            }
        }
        arrivals.sort(Comparator.comparingLong(Arrival::atNs));
        return arrivals;
    }

    private static List<String> combine(Recording recording, List<Arrival> arrivals) {
        List<String> out = new ArrayList<>();
        Combiner.Setup setup = new Combiner.Setup(
                recording.channelId(),
                0,
                (buffer, offset, length) -> out.add(Recording.digest(buffer, offset, length)),
                session -> {});
        // The slow recordings have pauses of 100 ms between fragments.
        Combiner combiner = new Combiner(setup, Optional.of(Recording.groundKey()), Duration.ofMillis(300), 0);
        long nowNs = 0;
        for (Arrival arrival : arrivals) {
            for (; nowNs < arrival.atNs(); nowNs += MS) {
                combiner.poll(nowNs);
            }
            byte[] packet = recording.frames().get(arrival.frame()).packet();
            combiner.onPacket(CombinerFixture.origin("path " + arrival.path()), null, packet, 0, packet.length, nowNs);
        }
        combiner.poll(nowNs + 1000 * MS);
        return out;
    }

    private static List<String> possible(Recording recording, List<Arrival> arrivals) {
        Set<Integer> heard = new HashSet<>(arrivals.stream().map(Arrival::frame).toList());
        Map<Block, Integer> heardOfBlock = new HashMap<>();
        List<Block> payloadBlocks = new ArrayList<>();
        List<Integer> payloadFrames = new ArrayList<>();
        byte[] fragment = new byte[Packets.MAX_BYTES];
        Announcement session = null;
        PacketCipher cipher = null;
        for (int frame = 0; frame < recording.frames().size(); frame++) {
            byte[] packet = recording.frames().get(frame).packet();
            if (Packets.isAnnouncement(packet, 0, packet.length)) {
                session = Announcement.open(Recording.groundKey(), packet, 0, packet.length)
                        .orElseThrow();
                cipher = session.cipher();
                continue;
            }
            long position = Packets.position(packet, 0);
            Block block = new Block(session, Position.block(position));
            heardOfBlock.merge(block, heard.contains(frame) ? 1 : 0, Integer::sum);
            if (Position.index(position) < session.k()
                    && Packets.payloadLength(fragment, cipher.open(packet, 0, packet.length, fragment)) >= 0) {
                payloadBlocks.add(block);
                payloadFrames.add(frame);
            }
        }
        List<String> possible = new ArrayList<>();
        for (int payload = 0; payload < payloadFrames.size(); payload++) {
            Block block = payloadBlocks.get(payload);
            if (heard.contains(payloadFrames.get(payload))
                    || heardOfBlock.get(block) >= block.session().k()) {
                possible.add(recording.payloadDigests().get(payload));
            }
        }
        return possible;
    }
}
