package tributary.media.internal.broadcast;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.RtpPacket;
import tributary.protocol.internal.rtp.VideoCodec;

class PlayoutTest {
    private static final int TICKS = 3000;

    private final PacketHistory history = new PacketHistory();
    private final ViewerCounts counts = new ViewerCounts();
    private final List<ByteBuffer> sent = new ArrayList<>();
    private boolean socketHasRoom = true;
    private int pictures;
    private final Playout playout = new Playout(history, Map.of("H264", 102), 7, this::send, counts);

    @Test
    void aNewViewerGetsThePicturesSinceTheLastKeyframeAtOnceAndIsThenLive() throws IOException {
        film("KpK" + "p".repeat(50));
        assertThat(playout.advance(nowNs())).as("the backlog is paced").isFalse();
        assertThat(playout.advance(nowNs())).isTrue();
        film("p");
        playout.advance(nowNs());

        assertThat(sent)
                .map(PlayoutTest::picture)
                .isEqualTo(IntStream.rangeClosed(2, 53).boxed().toList());
        assertThat(sent)
                .map(PlayoutTest::timestamp)
                .isSorted()
                .doesNotHaveDuplicates()
                .endsWith(52 * TICKS, 53 * TICKS);
        assertThat(timestamp(sent.get(0))).isGreaterThan(50 * TICKS);
    }

    @Test
    void aNewViewerIsNotShownAStreamThatHasStopped() throws IOException {
        film("Kpp");
        playout.advance(nowNs() + TimeUnit.SECONDS.toNanos(3));
        assertThat(sent).isEmpty();
    }

    @Test
    void timeAndNumbersRunOnIntoAnotherRenditionThatLags() throws IOException {
        film("Kppp");
        playout.advance(nowNs());
        PacketHistory converted = new PacketHistory();
        converted.add(Frame.of(VideoCodec.H264, 0, Frame.Entry.IDR, List.of(new byte[] {0x65, 9})), nowNs());
        playout.restart(converted);
        playout.advance(nowNs());

        assertThat(sent).map(PlayoutTest::picture).containsExactly(0, 1, 2, 3, 9);
        assertThat(sent).map(PlayoutTest::timestamp).isSorted().doesNotHaveDuplicates();
        assertThat(sent.get(4).getShort(2)).isEqualTo((short) 4);
    }

    @Test
    void aShortStallLosesNothing() throws IOException {
        film("Kpp");
        socketHasRoom = false;
        assertThat(playout.advance(nowNs())).isFalse();
        socketHasRoom = true;
        assertThat(playout.advance(nowNs())).isTrue();
        assertThat(sent).map(PlayoutTest::picture).containsExactly(0, 1, 2);
    }

    @Test
    void afterALongStallTheViewerGoesOnFromARecentKeyframe() throws IOException {
        film("K");
        playout.advance(nowNs());
        film("p");
        socketHasRoom = false;
        playout.advance(nowNs());
        film("K" + "p".repeat(40) + "Kp");
        socketHasRoom = true;
        assertThat(playout.advance(nowNs())).isFalse();
        playout.advance(nowNs());
        assertThat(sent).map(PlayoutTest::picture).containsExactly(0, 43, 44);
        assertThat(counts.skips.sum()).isOne();

        playout.resend(0);
        playout.resend(1);
        assertThat(sent)
                .as("numbers from before the skip stand for no other packet")
                .hasSize(3);
    }

    @Test
    void aPacketIsSentAgainByteForByteAlsoAfterTheNumbersWrap() throws IOException {
        film("K");
        for (int i = 0; i < 65_540; i++) {
            playout.advance(nowNs());
            film("p");
        }
        playout.resend(65_535);
        playout.resend(2);
        playout.resend(9);
        assertThat(sent.subList(65_540, sent.size())).containsExactly(sent.get(65_535), sent.get(65_538));
    }

    @Test
    void requestsToSendAgainAreBounded() throws IOException {
        film("K");
        playout.advance(nowNs());
        for (int i = 0; i < 5000; i++) {
            playout.resend(0);
        }
        assertThat(sent).hasSize(1 + 512);
    }

    /** Adds a picture of one packet for each letter; K is a keyframe. */
    private void film(String kinds) {
        for (int i = 0; i < kinds.length(); i++) {
            Frame.Entry entry = kinds.charAt(i) == 'K' ? Frame.Entry.IDR : Frame.Entry.NONE;
            history.add(
                    Frame.of(VideoCodec.H264, (long) TICKS * pictures, entry, List.of(new byte[] {0x41, (byte) pictures
                    })),
                    nowNs());
            pictures++;
        }
    }

    private boolean send(ByteBuffer packet) {
        return socketHasRoom
                && sent.add(ByteBuffer.allocate(packet.remaining()).put(packet).flip());
    }

    private static int picture(ByteBuffer packet) {
        return packet.get(RtpPacket.HEADER_BYTES + 1);
    }

    private static int timestamp(ByteBuffer packet) {
        return packet.getInt(4);
    }

    private long nowNs() {
        return TimeUnit.SECONDS.toNanos(pictures) / 30;
    }
}
