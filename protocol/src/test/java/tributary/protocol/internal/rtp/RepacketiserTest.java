package tributary.protocol.internal.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tributary.protocol.Clip;
import tributary.protocol.internal.picture.Pipeline;

class RepacketiserTest {
    @ParameterizedTest
    @CsvSource({"h265-jumbo,1200", "h265-jumbo,256", "h265-jumbo,3893", "h264-small,1200", "h264-small,257"})
    void cutsToSizeAndKeepsEveryUnit(String name, int mtu) {
        List<byte[]> original = Clip.named(name);
        List<byte[]> cut = repacketise(original, mtu);

        assertThat(cut).allMatch(packet -> packet.length <= mtu).anyMatch(packet -> packet.length == mtu);
        assertThat(gaps(cut)).isZero();
        assertThat(markers(cut)).isEqualTo(markers(original));
        assertThat(secondLap(cut)).isEqualTo(secondLap(original));
    }

    @Test
    void aLossStillShowsAsAGap() {
        List<byte[]> lossy = new ArrayList<>(Clip.named("h265-jumbo"));
        lossy.remove(2);
        List<byte[]> cut = repacketise(lossy, 1200);

        assertThat(gaps(cut)).isOne();
        assertThat(secondLap(cut)).isEqualTo(secondLap(lossy));
    }

    private static List<byte[]> repacketise(List<byte[]> payloads, int mtu) {
        List<byte[]> out = new ArrayList<>();
        VideoTrack track = new VideoTrack();
        Repacketiser cutter =
                new Repacketiser(mtu, (buffer, offset, length) -> out.add(Arrays.copyOfRange(buffer, offset, length)));
        for (byte[] payload : payloads) {
            if (track.offer(payload, 0, payload.length) == VideoTrack.Verdict.VIDEO) {
                cutter.accept(track.codec(), track.packet(), track.lostBefore());
            }
        }
        return out;
    }

    /** In the first, what precedes the parameter sets is not yet known to be video. */
    private static List<List<String>> secondLap(List<byte[]> packets) {
        List<List<String>> pictures = Pipeline.of(packets).feed(packets).pictures();
        return pictures.subList(pictures.size() / 2, pictures.size());
    }

    private static long gaps(List<byte[]> packets) {
        return IntStream.range(1, packets.size())
                .filter(i -> (short) (sequence(packets.get(i)) - sequence(packets.get(i - 1))) != 1)
                .count();
    }

    private static int sequence(byte[] packet) {
        return ByteBuffer.wrap(packet).getShort(2);
    }

    private static List<Integer> markers(List<byte[]> packets) {
        return packets.stream()
                .filter(packet -> packet[1] < 0)
                .map(Clip::timestamp)
                .toList();
    }
}
