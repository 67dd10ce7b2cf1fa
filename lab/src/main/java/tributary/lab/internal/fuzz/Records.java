package tributary.lab.internal.fuzz;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** A fuzzer's input as a series of datagrams, for parsers that keep state: a kind byte, a 16-bit length, the bytes. */
final class Records {
    interface Reader {
        void accept(int kind, byte[] bytes);
    }

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    static void read(byte[] input, Reader reader) {
        for (int at = 0; at + 3 <= input.length; ) {
            int end = Math.min(input.length, at + 3 + ((input[at + 1] & 0xff) << 8 | (input[at + 2] & 0xff)));
            reader.accept(input[at] & 0xff, Arrays.copyOfRange(input, at + 3, end));
            at = end;
        }
    }

    Records add(int kind, byte[] bytes) {
        out.write(kind);
        out.write(bytes.length >> 8);
        out.write(bytes.length);
        out.writeBytes(bytes);
        return this;
    }

    byte[] bytes() {
        return out.toByteArray();
    }
}
