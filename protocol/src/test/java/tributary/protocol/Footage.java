package tributary.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tributary.protocol.internal.rtp.VideoCodec;

/**
 * A clip of 60 small pictures in {@code clips/}, at 30 a second, as x264 or x265 wrote it. It is cut into pictures here
 * by other means than the product's.
 *
 * @param pictures each one's units, in the order of sending
 * @param places each one's place in display order
 */
public record Footage(VideoCodec codec, List<List<byte[]>> pictures, List<Integer> places) {
    public static Footage named(String file) {
        boolean h264 = file.endsWith(".h264");
        List<List<byte[]>> pictures = new ArrayList<>();
        List<byte[]> waiting = new ArrayList<>();
        for (String text : new String(Clip.resource("/clips/" + file), ISO_8859_1).split("\0\0+\1", -1)) {
            byte[] unit = text.getBytes(ISO_8859_1);
            if (unit.length == 0) {
                continue;
            }
            waiting.add(unit);
            if (h264 ? (unit[0] & 0x1f) <= 5 : unit[0] >> 1 < 32) {
                if (unit[h264 ? 1 : 2] < 0) {
                    pictures.add(new ArrayList<>());
                }
                pictures.get(pictures.size() - 1).addAll(waiting);
                waiting.clear();
            }
        }
        List<Integer> places = file.startsWith("b-frames")
                ? Stream.of(new String(Clip.resource("/clips/" + file + ".order"), US_ASCII)
                                .strip()
                                .split(" "))
                        .map(Integer::valueOf)
                        .toList()
                : IntStream.range(0, pictures.size()).boxed().toList();
        return new Footage(h264 ? VideoCodec.H264 : VideoCodec.H265, pictures, places);
    }

    /** The clip so many times over. */
    public Footage times(int laps) {
        int size = pictures.size();
        return new Footage(
                codec,
                IntStream.range(0, laps * size)
                        .mapToObj(i -> pictures.get(i % size))
                        .toList(),
                IntStream.range(0, laps * size)
                        .mapToObj(i -> i / size * size + places.get(i % size))
                        .toList());
    }

    /** What a receiver gets that begins at that picture. */
    public Footage from(int picture) {
        return new Footage(codec, pictures.subList(picture, pictures.size()), places.subList(picture, places.size()));
    }
}
