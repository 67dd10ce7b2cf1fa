package tributary.protocol.pcap;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Writes radiotap frames as a classic pcap file, with times in microseconds. */
public final class PcapWriter implements Closeable {
    private final OutputStream out;
    private final ByteBuffer header = ByteBuffer.allocate(24).order(ByteOrder.LITTLE_ENDIAN);

    /** Writes the file's header. Closing the writer closes the stream. */
    public PcapWriter(OutputStream out) throws IOException {
        this.out = new BufferedOutputStream(out);
        header.putInt(Pcap.MICROSECOND_MAGIC)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0);
        header.putInt(CaptureInput.MAX_FRAME_BYTES).putInt(CaptureFormat.RADIOTAP_LINK_TYPE);
        this.out.write(header.array());
    }

    public void write(long timestampNs, byte[] frame) throws IOException {
        header.clear().putInt((int) (timestampNs / 1_000_000_000L)).putInt((int) (timestampNs % 1_000_000_000L / 1000));
        header.putInt(frame.length).putInt(frame.length);
        out.write(header.array(), 0, header.position());
        out.write(frame);
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
