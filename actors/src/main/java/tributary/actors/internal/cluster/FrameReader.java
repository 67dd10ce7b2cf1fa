package tributary.actors.internal.cluster;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import akka.util.ByteString;
import akka.util.ByteStringBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;

/** Cuts an Artery TCP stream into its frames: "AKKA" and a stream id, then each frame after its length. */
final class FrameReader {
    private static final byte[] MAGIC = {'A', 'K', 'K', 'A'};
    private static final byte CONTROL_STREAM = 1;
    private static final byte ORDINARY_STREAM = 2;

    interface FrameFilter {
        Optional<ByteString> pass(ByteString frame) throws IOException;
    }

    private enum Part {
        PREAMBLE,
        LENGTH,
        FRAME
    }

    private final int maxFrameBytes;
    private Part expected = Part.PREAMBLE;
    private ByteBuffer part = ByteBuffer.allocate(MAGIC.length + 1);

    FrameReader(int maxFrameBytes) {
        this.maxFrameBytes = maxFrameBytes;
    }

    /** Returns the stream as it would be with only the frames that passed, as far as they are whole. */
    ByteString read(ByteString bytes, FrameFilter filter) throws IOException {
        ByteStringBuilder passed = new ByteStringBuilder();
        for (ByteString rest = bytes; !rest.isEmpty(); ) {
            rest = rest.drop(rest.copyToBuffer(part));
            if (part.hasRemaining()) {
                continue;
            }
            ByteString whole = ByteString.fromArrayUnsafe(part.array());
            switch (expected) {
                case PREAMBLE -> {
                    passed.append(checkPreamble(whole));
                    expect(Part.LENGTH, Integer.BYTES);
                }
                case LENGTH ->
                    expect(Part.FRAME, checkLength(part.order(LITTLE_ENDIAN).getInt(0)));
                case FRAME -> {
                    filter.pass(whole)
                            .ifPresent(frame ->
                                    passed.putInt(frame.size(), LITTLE_ENDIAN).append(frame));
                    expect(Part.LENGTH, Integer.BYTES);
                }
            }
        }
        return passed.result();
    }

    private void expect(Part next, int bytes) {
        expected = next;
        part = ByteBuffer.allocate(bytes);
    }

    private static ByteString checkPreamble(ByteString preamble) throws IOException {
        byte stream = preamble.apply(MAGIC.length);
        if (!preamble.take(MAGIC.length).equals(ByteString.fromArray(MAGIC))
                || (stream != CONTROL_STREAM && stream != ORDINARY_STREAM)) {
            throw new IOException("the connection is no Artery stream that the cluster uses");
        }
        return preamble;
    }

    private int checkLength(int length) throws IOException {
        if (length < 1 || length > maxFrameBytes) {
            throw new IOException("a frame of " + length + " bytes is not within 1 to " + maxFrameBytes);
        }
        return length;
    }
}
