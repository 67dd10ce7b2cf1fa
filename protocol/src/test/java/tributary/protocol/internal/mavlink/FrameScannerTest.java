package tributary.protocol.internal.mavlink;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FrameScannerTest {
    @Property(tries = 200, seed = "1")
    void findsEveryEndWhereverTheStreamIsCut(@ForAll long seed) {
        var random = new Random(seed);
        var stream = new ByteArrayOutputStream();
        List<Integer> ends = new ArrayList<>();
        for (int count = 0; count < 20; count++) {
            stream.writeBytes(frame(random));
            ends.add(stream.size());
        }

        byte[] bytes = stream.toByteArray();
        var scanner = new FrameScanner();
        List<Integer> found = new ArrayList<>();
        for (int from = 0; from < bytes.length; ) {
            int to = Math.min(bytes.length, from + 1 + random.nextInt(1 << random.nextInt(9)));
            int end = scanner.nextEnd(bytes, from, to);
            assertThat(scanner.isBetweenFrames()).isEqualTo(end != FrameScanner.UNFINISHED);
            if (end != FrameScanner.UNFINISHED) {
                found.add(end);
            }
            from = end == FrameScanner.UNFINISHED ? to : end;
        }
        assertThat(found).isEqualTo(ends);
    }

    /** Version 1, version 2, signed, or a stray byte. */
    private static byte[] frame(Random random) {
        int kind = random.nextInt(4);
        if (kind == 3) {
            return new byte[] {'x'};
        }
        int payload = random.nextInt(256);
        byte[] frame = new byte[payload + List.of(8, 12, 25).get(kind)];
        random.nextBytes(frame);
        frame[0] = (byte) (kind == 0 ? 0xfe : 0xfd);
        frame[1] = (byte) payload;
        frame[2] = (byte) (kind == 0 ? random.nextInt() : kind - 1);
        return frame;
    }
}
