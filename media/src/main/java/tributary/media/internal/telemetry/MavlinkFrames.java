package tributary.media.internal.telemetry;

import static tributary.media.internal.telemetry.MavlinkFrame.VERSION_1;
import static tributary.media.internal.telemetry.MavlinkFrame.VERSION_2;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Finds MAVLink 1 and 2 frames in a stream whose payloads may end in mid-frame. The library's own reader wants a
 * blocking stream, and would load every dialect to check messages that nobody here reads.
 */
final class MavlinkFrames {
    private static final int VERSION_1_OVERHEAD = 8;
    private static final int VERSION_2_OVERHEAD = 12;
    private static final int SIGNED = 1;
    private static final int SIGNATURE_BYTES = 13;
    private static final int LONGEST_FRAME = 255 + VERSION_2_OVERHEAD + SIGNATURE_BYTES;

    private final Map<Integer, Class<?>> checked;
    private final Consumer<MavlinkFrame> consumer;
    private final ByteBuffer pending = ByteBuffer.allocate(4 * LONGEST_FRAME);
    private boolean inGarbage;
    private long messages;
    private long malformed;

    /** The consumer gets every frame, but those of the given message types only if their checksums hold. */
    MavlinkFrames(List<Class<?>> types, Consumer<MavlinkFrame> consumer) {
        this.checked = types.stream()
                .collect(Collectors.toMap(type -> MavlinkFrame.info(type).id(), type -> type));
        this.consumer = consumer;
    }

    void accept(byte[] bytes, int length) {
        for (int at = 0; at < length; ) {
            int size = Math.min(length - at, pending.remaining());
            pending.put(bytes, at, size).flip();
            at += size;
            for (int used = next(); used > 0; used = next()) {
                pending.position(pending.position() + used);
            }
            pending.compact();
        }
    }

    /** Deals with what begins the pending bytes. The answer is how many it took; 0 if more must come first. */
    private int next() {
        int start = pending.position();
        if (pending.remaining() < 3) {
            return 0;
        }
        byte version = pending.get(start);
        int flags = version == VERSION_2 ? pending.get(start + 2) : 0;
        if (!isStart(version) || (flags & ~SIGNED) != 0) {
            return skipGarbage();
        }
        int length = (pending.get(start + 1) & 0xff)
                + (version == VERSION_1 ? VERSION_1_OVERHEAD : VERSION_2_OVERHEAD)
                + (flags == SIGNED ? SIGNATURE_BYTES : 0);
        if (pending.remaining() < length) {
            return 0;
        }
        var frame = new MavlinkFrame(Arrays.copyOfRange(pending.array(), start, start + length));
        Class<?> type = checked.get(frame.messageId());
        // Another message's checksum needs its definition, so it is believed if a frame or the end follows it.
        boolean sound = type == null
                ? pending.remaining() == length || isStart(pending.get(start + length))
                : frame.isSound(type);
        if (!sound) {
            return skipGarbage();
        }
        inGarbage = false;
        messages++;
        consumer.accept(frame);
        return length;
    }

    private static boolean isStart(byte first) {
        return first == VERSION_1 || first == VERSION_2;
    }

    private int skipGarbage() {
        if (!inGarbage) {
            inGarbage = true;
            malformed++;
        }
        return 1;
    }

    long messages() {
        return messages;
    }

    /** Runs of bytes that were no frame. */
    long malformed() {
        return malformed;
    }
}
