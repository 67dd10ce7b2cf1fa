package tributary.protocol.pcap;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** The bytes of a capture, with the errors that both formats have in common. */
final class CaptureInput implements Closeable {
    /** libpcap's own limit. */
    static final int MAX_FRAME_BYTES = 262_144;

    private final InputStream in;
    private final String name;
    private final ByteBuffer bytes = ByteBuffer.allocate(32);
    private final byte[] frame = new byte[MAX_FRAME_BYTES];
    private int frameLength;
    private long frames;

    CaptureInput(InputStream in, String name) {
        this.in = in;
        this.name = name;
    }

    /** What was last read, from index 0, in the file's byte order once that has been set on it. */
    ByteBuffer bytes() {
        return bytes;
    }

    /** Reads a few bytes; false if the file ends just before them. */
    boolean tryRead(int count) throws IOException {
        int read = in.readNBytes(bytes.array(), 0, count);
        if (read > 0 && read < count) {
            throw cutShort();
        }
        return read == count;
    }

    ByteBuffer read(int count) throws IOException {
        if (!tryRead(count)) {
            throw cutShort();
        }
        return bytes;
    }

    void readFrame(int length) throws IOException {
        if (length < 0 || length > MAX_FRAME_BYTES) {
            throw damaged("a frame claims " + Integer.toUnsignedString(length) + " bytes");
        }
        frameLength = in.readNBytes(frame, 0, length);
        if (frameLength < length) {
            throw cutShort();
        }
        frames++;
    }

    /** Skips by reading, which a pipe allows too. */
    void skip(int count) throws IOException {
        for (int left = count; left > 0; left -= bytes.capacity()) {
            read(Math.min(left, bytes.capacity()));
        }
    }

    byte[] frame() {
        return frame;
    }

    int frameLength() {
        return frameLength;
    }

    IOException error(String what) {
        return new IOException("the capture " + name + " " + what);
    }

    IOException damaged(String why) {
        return error("is damaged after " + frames + " frames: " + why);
    }

    IOException notRadiotap(int linkType) {
        return error("has link type " + linkType + ", not radiotap (127); capture on an adapter in monitor mode");
    }

    private EOFException cutShort() {
        return new EOFException("the capture " + name + " is cut short after " + frames + " frames");
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
