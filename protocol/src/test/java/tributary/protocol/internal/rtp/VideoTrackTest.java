package tributary.protocol.internal.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tributary.protocol.Clip;
import tributary.protocol.internal.picture.Pipeline;
import tributary.protocol.internal.rtp.VideoTrack.Verdict;

class VideoTrackTest {
    private static final String HEADER = "8060000100000000000000aa";
    private static final List<byte[]> H264 = Clip.named("h264-small");
    private static final List<byte[]> H265 = Clip.named("h265-jumbo");

    private final VideoTrack track = new VideoTrack();

    @ParameterizedTest
    @CsvSource({"H264,96", "H264,97", "H265,96", "H265,97", "H265,127"})
    void tellsTheCodecFromAnyPacketWhateverThePayloadType(VideoCodec codec, byte payloadType) {
        for (byte[] original : codec == VideoCodec.H264 ? H264 : H265) {
            byte[] packet = original.clone();
            packet[1] = payloadType;
            VideoTrack fresh = new VideoTrack();
            assertThat(fresh.offer(packet, 0, packet.length)).isEqualTo(Verdict.VIDEO);
            assertThat(fresh.codec()).isEqualTo(codec);
        }
    }

    @Test
    void followsAChangeOfCodecAndForgetsTheOldParameterSets() {
        Pipeline pipeline = Pipeline.of(H264);
        assertThat(pipeline.report().format().parameterSets()).hasSize(2);
        pipeline.feed(H265);
        assertThat(pipeline.report().format().codec()).isEqualTo(VideoCodec.H265);
        assertThat(pipeline.report().format().parameterSets()).hasSize(3);
        assertThat(pipeline.frames).hasSize(90 + 120);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void soundDoesNotDisturbTheVideo(boolean sharesTheNumbering) {
        List<byte[]> mixed = new ArrayList<>();
        for (byte[] packet : H264) {
            mixed.add(packet);
            mixed.add(packet);
        }
        mixed = new ArrayList<>(Clip.restamp(mixed, 7, 0, 0));
        for (int i = 0; i < H264.size(); i++) {
            mixed.set(2 * i + 1, Clip.opus(sharesTheNumbering ? 7 : 8, 2 * i + 1));
            if (!sharesTheNumbering) {
                mixed.set(2 * i, H264.get(i));
            }
        }
        assertThat(Pipeline.of(mixed).pictures()).isEqualTo(Pipeline.of(H264).pictures());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "8060",
                "4060000100000000000000aa4100", // version 1
                "8f60000100000000000000aa4100", // more contributing sources than bytes
                "9060000100000000000000aa0000ffff", // an extension beyond the end
                "a060000100000000000000aa41ff", // more padding than payload
                HEADER,
                HEADER + "7c", // a fragment without its header
                HEADER + "7c9c00", // a fragment of a fragment
                HEADER + "1800ff6742", // an aggregated unit beyond the end
                HEADER + "180000", // an empty aggregated unit
                HEADER + "c100" // the forbidden bit
            })
    void refusesMalformedPackets(String hex) {
        offer(HEADER + "419a00");
        assertThat(offer(hex)).isEqualTo(Verdict.MALFORMED);
        assertThat(track.codec()).isEqualTo(VideoCodec.H264);
    }

    @Test
    void readsPastContributingSourcesExtensionAndPadding() {
        assertThat(offer("b160000100000000000000aa" + "11111111" + "bede000122222222" + "6764001f" + "000003"))
                .isEqualTo(Verdict.VIDEO);
        RtpPacket packet = track.packet();
        assertThat(HexFormat.of().formatHex(packet.buffer(), packet.payloadStart(), packet.payloadEnd()))
                .isEqualTo("6764001f");
    }

    @Test
    void keepsTheLatestPictureSetOfEachId() {
        VideoFormat format = new VideoFormat(VideoCodec.H264, 96);
        for (String unit : List.of("6764001f", "68ce38", "685380", "68ee3c")) {
            format = format.with(HexFormat.of().parseHex(unit), 0, unit.length() / 2);
        }
        assertThat(format.pps()).map(HexFormat.of()::formatHex).containsExactly("685380", "68ee3c");
    }

    @Test
    void aSteadyStreamAllocatesNothing() {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        Repacketiser cutter = new Repacketiser(1200, (buffer, offset, length) -> {});
        byte[][] packets = H265.toArray(byte[][]::new);
        long before = 0;
        for (int round = 0; round < 21; round++) {
            before = round == 1 ? threads.getCurrentThreadAllocatedBytes() : before;
            for (byte[] packet : packets) {
                track.offer(packet, 0, packet.length);
                cutter.accept(VideoCodec.H265, track.packet(), track.lostBefore());
            }
        }
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(20L * packets.length);
    }

    private Verdict offer(String hex) {
        byte[] packet = HexFormat.of().parseHex(hex);
        return track.offer(packet, 0, packet.length);
    }
}
