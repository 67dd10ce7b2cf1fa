package tributary.protocol.internal.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import tributary.protocol.Clip;

class FrameAssemblerTest {
    private static final List<byte[]> CLIP = Clip.named("h264-small");
    private static final String SPS = "6764001f";
    private static final String PPS = "68ee3c";

    private int sequence;

    @Test
    void beginsAtAKeyframe() {
        List<Frame> frames = Pipeline.of(CLIP.subList(20, CLIP.size())).frames;
        assertThat(frames).hasSize(60);
        assertThat(frames.get(0).keyframe()).isTrue();
    }

    @Test
    void givesEachKeyframeTheParameterSetsThatWereSentOnlyOnce() {
        Pipeline pipeline = Pipeline.of(List.of(
                packet(0, true, SPS),
                packet(0, true, PPS),
                packet(0, true, "6588"),
                packet(3000, true, "419a"),
                packet(6000, true, "6589")));
        assertThat(pipeline.pictures())
                .containsExactly(List.of(SPS, PPS, "6588"), List.of("419a"), List.of(SPS, PPS, "6589"));
    }

    @Test
    void leavesOutFillerAndAUnitWithAPieceMissing() {
        List<byte[]> packets = new ArrayList<>(List.of(
                packet(0, false, "7c8511"),
                packet(0, false, "7c0522"),
                packet(0, false, "7c4533"),
                packet(0, false, "7c8544"),
                packet(0, false, "7c4555"),
                packet(0, true, "0cffff80")));
        packets.remove(1);
        assertThat(Pipeline.of(packets).pictures()).containsExactly(List.of("654455"));
    }

    @Test
    void endsAPictureWhoseMarkerWasLost() {
        assertThat(Pipeline.of(List.of(packet(0, false, "6588"), packet(3000, true, "419a")))
                        .pictures())
                .containsExactly(List.of("6588"), List.of("419a"));
    }

    @Test
    void timeRunsOnAcrossAWrapAndAReboot() {
        Pipeline pipeline = Pipeline.of(Clip.restamp(CLIP, 1, 65_500, -9000));
        assertThat(pipeline.frames.get(89).ticks()).isBetween(266_000L, 268_000L);

        pipeline.nowNs += TimeUnit.SECONDS.toNanos(20);
        pipeline.feed(Clip.restamp(CLIP, 2, 17, 123_456_789));
        assertThat(pipeline.frames).hasSize(180);
        assertThat(pipeline.frames.get(90).ticks() - pipeline.frames.get(89).ticks())
                .isEqualTo(20L * Frame.TICKS_PER_SECOND);
    }

    @Test
    void timeRunsOnWhenTheSameSourceStartsOver() {
        assertThat(Pipeline.of(CLIP).feed(CLIP).frames)
                .hasSize(180)
                .map(Frame::ticks)
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void aUnitThatNeverEndsIsDropped() {
        String piece = "7c05" + "00".repeat(3000);
        List<byte[]> endless = new ArrayList<>(List.of(packet(0, false, "7c8500")));
        endless.addAll(Collections.nCopies(FrameAssembler.MAX_FRAME_BYTES / 3000 + 1, packet(0, false, piece)));
        endless.add(packet(0, true, "7c4500"));
        assertThat(Pipeline.of(Clip.restamp(endless, 1, 0, 0)).frames).isEmpty();
    }

    @Test
    void recoversFromDamagedPackets() {
        Random random = new Random(5);
        for (String name : List.of("h264-small", "h265-jumbo")) {
            List<byte[]> clip = Clip.named(name);
            List<byte[]> damaged = new ArrayList<>();
            for (int i = 0; i < 5000; i++) {
                byte[] packet = clip.get(i % clip.size()).clone();
                packet[random.nextInt(18)] = (byte) random.nextInt();
                damaged.add(packet);
            }
            assertThat(Pipeline.repacketise(damaged, 300)).allMatch(packet -> packet.length <= 300);
            List<List<String>> pictures =
                    Pipeline.of(damaged).feed(Clip.restamp(clip, 9, 0, 0)).pictures();
            List<List<String>> clean = Pipeline.of(clip).pictures();
            assertThat(pictures.subList(pictures.size() - clean.size(), pictures.size()))
                    .isEqualTo(clean);
        }
    }

    private byte[] packet(int timestamp, boolean marker, String payload) {
        ByteBuffer packet = ByteBuffer.wrap(HexFormat.of().parseHex("00".repeat(RtpPacket.HEADER_BYTES) + payload));
        RtpPacket.writeHeader(packet, marker, 96, sequence++, timestamp, 1);
        return packet.array();
    }
}
