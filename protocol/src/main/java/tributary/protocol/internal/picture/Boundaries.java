package tributary.protocol.internal.picture;

import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.nal.SliceHeader;

/**
 * Tells where pictures begin, from their slice headers. That shows only when the next picture comes, so it also learns
 * whether this camera's marker bit, or its fixed layout of slices, tells the end at once.
 */
final class Boundaries {
    private static final int PICTURES_TO_LEARN_LAYOUT = 16;

    // A camera may cut only its key frames into slices, and then mark each.
    private final EndSignal keyMarker = new EndSignal(1);
    private final EndSignal otherMarker = new EndSignal(1);
    private final EndSignal layout = new EndSignal(PICTURES_TO_LEARN_LAYOUT);
    private boolean started;
    private int address;
    private long picture;
    private long timestamp;
    private boolean key;
    private int finalAddress;
    private boolean marked;
    private boolean intact;

    /** Whether a slice belongs to another picture than the last. The header is null if it could not be read. */
    boolean begins(@Nullable SliceHeader header, long sliceTimestamp) {
        if (!started || header == null) {
            return !started || marked || sliceTimestamp != timestamp;
        }
        boolean comparable = header.picture() != SliceHeader.UNKNOWN && picture != SliceHeader.UNKNOWN;
        if (comparable ? header.picture() != picture : !intact && sliceTimestamp != timestamp) {
            return true;
        }
        return header.address() == 0 || (header.address() > 0 && header.address() <= address);
    }

    /** Takes in a slice, and answers as {@link #begins}. */
    boolean add(@Nullable SliceHeader header, long sliceTimestamp, boolean keySlice) {
        boolean begins = begins(header, sliceTimestamp);
        if (begins) {
            learnFromEnd();
            picture = SliceHeader.UNKNOWN;
            intact = header == null || header.address() == 0;
            key = keySlice;
        } else {
            learnFromContinuation();
        }
        started = true;
        marked = false;
        timestamp = sliceTimestamp;
        address = header == null ? SliceHeader.UNKNOWN : header.address();
        if (header != null && header.picture() != SliceHeader.UNKNOWN) {
            picture = header.picture();
        }
        return begins;
    }

    /** The sender says that the picture ends here. The answer is whether to believe it. */
    boolean mark() {
        marked = true;
        return marker().isTrusted();
    }

    /** Whether the last slice is the one with which this camera's pictures end. */
    boolean isFinalSlice() {
        return layout.isTrusted() && address == finalAddress;
    }

    void lose() {
        intact = false;
    }

    private void learnFromEnd() {
        if (!intact) {
            return;
        }
        if (marked) {
            marker().wasRight();
        }
        if (address > 0 && address == finalAddress) {
            layout.wasRight();
        } else {
            layout.doubt();
        }
        finalAddress = address;
    }

    private void learnFromContinuation() {
        if (marked) {
            keyMarker.wasWrong();
            otherMarker.wasWrong();
        }
        if (isFinalSlice()) {
            layout.wasWrong();
        }
    }

    private EndSignal marker() {
        return key ? keyMarker : otherMarker;
    }
}
