package tributary.protocol.internal.alink;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * One datagram for {@code alink_drone}.
 *
 * @param unixTimeS the first positive one sets the drone's clock; 0 leaves it alone
 * @param score from 1000 to 2000; the drone looks its profile up by it
 * @param keyframeCode empty, or letters that tell one request for a keyframe from another
 */
public record LinkReport(
        long unixTimeS,
        int score,
        long repaired,
        long lost,
        int rssiDbm,
        int snrDb,
        int antennas,
        String keyframeCode) {
    private static final int NO_PENALTY = 0;
    private static final int NO_FEC_CHANGE = 0;

    public byte[] bytes() {
        String figures = LongStream.of(
                        unixTimeS, score, score, repaired, lost, rssiDbm, snrDb, antennas, NO_PENALTY, NO_FEC_CHANGE)
                .mapToObj(Long::toString)
                .collect(Collectors.joining(":"));
        byte[] text =
                (keyframeCode.isEmpty() ? figures : figures + ":" + keyframeCode).getBytes(StandardCharsets.US_ASCII);
        return ByteBuffer.allocate(Integer.BYTES + text.length)
                .putInt(text.length)
                .put(text)
                .array();
    }
}
