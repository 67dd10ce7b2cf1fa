package tributary.protocol.pcap;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;

/** Reads the radiotap frames of a pcap or pcapng file, of either byte order and any time resolution. */
public final class CaptureReader implements Closeable {
    private final CaptureInput input;
    private final CaptureFormat format;

    private CaptureReader(CaptureInput input) throws IOException {
        this.input = input;
        if (!input.tryRead(Integer.BYTES)) {
            throw input.error("is empty");
        }
        int magic = input.bytes().getInt(0);
        format = magic == Pcapng.SECTION ? new Pcapng(input) : new Pcap(input, magic);
    }

    /** Opens a file or a named pipe. Every exception's message names it, and what is wrong with it. */
    public static CaptureReader open(Path file) throws IOException {
        try {
            return of(new FileInputStream(file.toFile()), file.toString());
        } catch (FileNotFoundException e) {
            throw new IOException("cannot open the capture " + e.getMessage(), e);
        }
    }

    /** Reads a stream, which messages call {@code name}. Closing the reader closes the stream. */
    public static CaptureReader of(InputStream in, String name) throws IOException {
        try {
            return new CaptureReader(new CaptureInput(new BufferedInputStream(in, 1 << 16), name));
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** Moves to the next frame; false at the end. Throws where the capture is damaged or cut short. */
    public boolean next() throws IOException {
        return format.next();
    }

    /** Holds the frame from index 0, until {@link #next} is called again. */
    public byte[] frame() {
        return input.frame();
    }

    public int length() {
        return input.frameLength();
    }

    /** When the frame was captured, by the capturing host's wall clock. */
    public long timestampNs() {
        return format.timestampNs();
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
