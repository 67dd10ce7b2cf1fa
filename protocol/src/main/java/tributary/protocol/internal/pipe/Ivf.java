package tributary.protocol.internal.pipe;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.VideoCodec;

/** IVF: a header, and then each picture in Annex B after its length and time. */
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

    public static byte[] picture(Frame frame, long ticks) {
        ByteBuffer out = ByteBuffer.allocate(FRAME_HEADER_BYTES + frame.length());
        out.order(ByteOrder.LITTLE_ENDIAN).putInt(frame.length()).putLong(ticks);
        frame.putAnnexB(out.order(ByteOrder.BIG_ENDIAN));
        return out.array();
    }
}
