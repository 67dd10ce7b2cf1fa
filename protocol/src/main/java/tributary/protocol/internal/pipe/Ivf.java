package tributary.protocol.internal.pipe;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import tributary.protocol.internal.nal.UnitSplitter;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.VideoCodec;
import tributary.protocol.internal.rtp.Vp8Picture;

/** IVF: a header, and then each picture after its length and time. H.264 and H.265 stand in it as Annex B. */
public final class Ivf {
    private static final int HEADER_BYTES = 32;
    private static final int FRAME_HEADER_BYTES = 12;

    private Ivf() {}

    /** It gives no size, which the decoder finds in the stream. */
    public static byte[] header(VideoCodec codec) {
        return ByteBuffer.allocate(HEADER_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("DKIF".getBytes(US_ASCII))
                .putShort((short) 0)
                .putShort((short) HEADER_BYTES)
                .put((codec == VideoCodec.H264 ? "H264" : "HEVC").getBytes(US_ASCII))
                .putInt(0)
                .putInt(Frame.TICKS_PER_SECOND)
                .putInt(1)
                .array();
    }

    /** Reads VP8 until the stream ends, which throws. A picture's time is {@code firstTicks} plus the stream's. */
    public static void readVp8(InputStream source, long firstTicks, Consumer<Vp8Picture> out) throws IOException {
        DataInputStream in = new DataInputStream(source);
        ByteBuffer header = read(in, HEADER_BYTES);
        double ticksPerUnit = (double) Frame.TICKS_PER_SECOND * header.getInt(20) / header.getInt(16);
        while (true) {
            ByteBuffer frame = read(in, FRAME_HEADER_BYTES);
            int size = frame.getInt();
            if (size <= 0 || size > UnitSplitter.MAX_UNIT_BYTES) {
                throw new IOException("an IVF picture has " + size + " bytes");
            }
            byte[] bytes = new byte[size];
            in.readFully(bytes);
            out.accept(new Vp8Picture(firstTicks + Math.round(frame.getLong() * ticksPerUnit), bytes));
        }
    }

    private static ByteBuffer read(DataInputStream in, int length) throws IOException {
        byte[] bytes = new byte[length];
        in.readFully(bytes);
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    public static byte[] picture(Frame frame, long ticks) {
        ByteBuffer out = ByteBuffer.allocate(FRAME_HEADER_BYTES + frame.length());
        out.order(ByteOrder.LITTLE_ENDIAN).putInt(frame.length()).putLong(ticks);
        frame.putAnnexB(out.order(ByteOrder.BIG_ENDIAN));
        return out.array();
    }
}
