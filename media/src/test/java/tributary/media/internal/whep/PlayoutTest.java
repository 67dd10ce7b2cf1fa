package tributary.media.internal.whep;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.VideoCodec;

class PlayoutTest {
    private static final int TICKS = 3000;

    private final PacketHistory history = new PacketHistory();
    private final ViewerCounts counts = new ViewerCounts();
    private final List<ByteBuffer> sent = new ArrayList<>();
    private boolean socketHasRoom = true;
    private int pictures;
    private Playout playout;

    @BeforeEach
    void join() throws GeneralSecurityException {
        Srtp srtp = new Srtp(new byte[Srtp.KEYING_BYTES], 7);
        playout = new Playout(history, Map.of(VideoCodec.H264, 102), 7, srtp, this::send, counts);
    }

    @Test
    void aNewViewerBeginsAtTheNextKeyframe() throws IOException {
        film("ppKp");
        assertThat(playout.advance()).isTrue();
        assertThat(sent).map(PlayoutTest::picture).containsExactly(2, 3);
    }

    @Test
    void aShortStallLosesNothing() throws IOException {
        film("Kpp");
        socketHasRoom = false;
        assertThat(playout.advance()).isFalse();
        socketHasRoom = true;
        assertThat(playout.advance()).isTrue();
        assertThat(sent).map(PlayoutTest::picture).containsExactly(0, 1, 2);
    }

    @Test
    void afterALongStallTheViewerGoesOnFromARecentKeyframe() throws IOException {
        film("K");
        playout.advance();
        film("pK" + "p".repeat(40) + "Kp");
        playout.advance();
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
            playout.advance();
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
        playout.advance();
        for (int i = 0; i < 5000; i++) {
            playout.resend(0);
        }
        assertThat(sent).hasSize(1 + 512);
    }

    /** Adds a picture of one packet for each letter; K is a keyframe. */
    private void film(String kinds) {
        for (int i = 0; i < kinds.length(); i++) {
            long ticks = (long) TICKS * pictures++;
            history.add(new Frame(VideoCodec.H264, ticks, kinds.charAt(i) == 'K', List.of(new byte[] {0x41, 0})));
        }
    }

    private boolean send(ByteBuffer packet) {
        return socketHasRoom
                && sent.add(ByteBuffer.allocate(packet.remaining()).put(packet).flip());
    }

    private static int picture(ByteBuffer packet) {
        return packet.getInt(4) / TICKS;
    }
}
