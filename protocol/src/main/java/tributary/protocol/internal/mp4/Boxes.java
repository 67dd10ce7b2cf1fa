package tributary.protocol.internal.mp4;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** Nested boxes in the making. Each is given its size when it is closed. */
@SuppressWarnings("ByteBufferBackingArray") // it allocates the buffer
final class Boxes {
    private final Deque<Integer> starts = new ArrayDeque<>();
    private ByteBuffer out = ByteBuffer.allocate(4096);

    Boxes open(String type) {
        starts.push(out.position());
        return ints(0).text(type);
    }

    Boxes open(String type, int version, int flags) {
        return open(type).ints(version << 24 | flags);
    }

    Boxes close() {
        int start = starts.pop();
        out.putInt(start, out.position() - start);
        return this;
    }

    Boxes text(String ascii) {
        return raw(ascii.getBytes(US_ASCII));
    }

    Boxes zeros(int count) {
        return raw(new byte[count]);
    }

    Boxes raw(byte[] bytes) {
        room(bytes.length).put(bytes);
        return this;
    }

    Boxes bytes(int... values) {
        for (int value : values) {
            room(1).put((byte) value);
        }
        return this;
    }

    Boxes shorts(int... values) {
        for (int value : values) {
            room(Short.BYTES).putShort((short) value);
        }
        return this;
    }

    Boxes ints(int... values) {
        for (int value : values) {
            room(Integer.BYTES).putInt(value);
        }
        return this;
    }

    Boxes longs(long... values) {
        for (long value : values) {
            room(Long.BYTES).putLong(value);
        }
        return this;
    }

    byte[] toArray() {
        return Arrays.copyOf(out.array(), out.position());
    }

    private ByteBuffer room(int bytes) {
        if (out.remaining() < bytes) {
            out = ByteBuffer.allocate(2 * (out.position() + bytes)).put(out.flip());
        }
        return out;
    }
}
