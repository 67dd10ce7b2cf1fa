package tributary.media.internal.video;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import tributary.protocol.internal.rtp.Frame;

/**
 * The pictures since the last key frame, so that a new viewer need not wait for the next. They lie in one buffer that is
 * used again: objects that live for seconds and then die would bring on full collections, which stop the video.
 */
final class PictureCache {
    /** Two seconds at 16 Mbit/s. More would take a viewer longer to fetch than to wait. */
    private static final int MAX_BYTES = 4 << 20;

    private static final int MAX_PICTURES = 600;
    private static final byte[] ELSEWHERE = {};

    private final List<Frame> pictures = new ArrayList<>();
    private byte[] bytes = {};
    private int length;

    void add(Frame frame) {
        if (frame.keyframe() || length + frame.length() > MAX_BYTES || pictures.size() == MAX_PICTURES) {
            pictures.clear();
            length = 0;
        }
        int needed = length + frame.length();
        if ((pictures.isEmpty() && !frame.keyframe()) || needed > MAX_BYTES) {
            return;
        }
        if (needed > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.min(2 * needed, MAX_BYTES));
        }
        System.arraycopy(frame.bytes(), 0, bytes, length, frame.length());
        length = needed;
        pictures.add(frame.withBytes(ELSEWHERE));
    }

    void replay(Consumer<Frame> out) {
        byte[] one = new byte[pictures.stream().mapToInt(Frame::length).max().orElse(0)];
        int at = 0;
        for (Frame picture : pictures) {
            System.arraycopy(bytes, at, one, 0, picture.length());
            at += picture.length();
            out.accept(picture.withBytes(one));
        }
    }
}
