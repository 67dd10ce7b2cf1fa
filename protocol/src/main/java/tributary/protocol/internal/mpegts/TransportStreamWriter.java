package tributary.protocol.internal.mpegts;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import tributary.protocol.internal.rtp.Frame;
import tributary.protocol.internal.rtp.VideoCodec;

/**
 * Writes pictures as an MPEG transport stream (ISO 13818-1). The format has no index and no trailer, so a file cut
 * off at any byte plays up to the cut.
 */
public final class TransportStreamWriter {
    private static final int PACKET_BYTES = 188;
    private static final int BODY_BYTES = 184;
    private static final int PROGRAM_TABLE_PID = 0;
    private static final int STREAM_TABLE_PID = 0x1000;
    private static final int VIDEO_PID = 0x100;
    private static final int CLOCK_FIELD_BYTES = 8;
    /** How far a picture's time is ahead of the stream's clock: the player's time to decode it. */
    private static final long DECODE_TICKS = Frame.TICKS_PER_SECOND / 2;

    private static final byte[] START_CODE = {0, 0, 0, 1};
    private static final byte[] H264_DELIMITER = {0x09, (byte) 0xf0};
    private static final byte[] H265_DELIMITER = {0x46, 0x01, 0x50};

    private final OutputStream out;
    private final ByteBuffer packet = ByteBuffer.allocate(PACKET_BYTES);
    private int tableCount;
    private int videoCount;
    private long clockTicks;

    public TransportStreamWriter(OutputStream out) {
        this.out = out;
    }

    /** Writes a picture to be shown {@code ticks} (90 kHz) after the start. The first must be a keyframe. */
    public void write(Frame frame, long ticks) throws IOException {
        if (frame.keyframe()) {
            writeTables(frame.codec());
        }
        clockTicks = Math.max(clockTicks, ticks);
        ByteBuffer rest = elementaryPacket(frame, ticks + DECODE_TICKS);
        for (boolean first = true; rest.hasRemaining(); first = false) {
            int size = Math.min(rest.remaining(), BODY_BYTES - (first ? CLOCK_FIELD_BYTES : 0));
            int fieldBytes = BODY_BYTES - size;
            begin(VIDEO_PID, first, fieldBytes > 0, videoCount++);
            if (fieldBytes > 0) {
                packet.put((byte) (fieldBytes - 1));
            }
            if (first) {
                packet.put((byte) (frame.keyframe() ? 0x50 : 0x10)); // random access point; clock follows
                packet.putInt((int) (clockTicks >> 1)).putShort((short) ((clockTicks & 1) << 15 | 0x7e00));
            } else if (fieldBytes > 1) {
                packet.put((byte) 0);
            }
            rest.get(packet.array(), PACKET_BYTES - size, size);
            out.write(packet.array());
        }
    }

    private static ByteBuffer elementaryPacket(Frame frame, long time) {
        int unitBytes = frame.units().stream()
                .mapToInt(unit -> START_CODE.length + unit.length)
                .sum();
        ByteBuffer bytes = ByteBuffer.allocate(32 + unitBytes)
                .putInt(0x1e0) // the first video stream
                .putShort((short) 0) // of unstated length
                .put(new byte[] {(byte) 0x84, (byte) 0x80, 5}) // aligned, with five bytes of presentation time
                .put((byte) (0x21 | (time >> 29 & 0x0e)))
                .putShort((short) (time >> 14 | 1))
                .putShort((short) (time << 1 | 1))
                .put(START_CODE)
                .put(frame.codec() == VideoCodec.H264 ? H264_DELIMITER : H265_DELIMITER);
        frame.units().forEach(unit -> bytes.put(START_CODE).put(unit));
        return bytes.flip();
    }

    private void writeTables(VideoCodec codec) throws IOException {
        ByteBuffer programs = ByteBuffer.allocate(4).putShort((short) 1).putShort((short) (0xe000 | STREAM_TABLE_PID));
        ByteBuffer streams = ByteBuffer.allocate(9)
                .putShort((short) (0xe000 | VIDEO_PID)) // carries the clock
                .putShort((short) 0xf000)
                .put((byte) (codec == VideoCodec.H264 ? 0x1b : 0x24))
                .putShort((short) (0xe000 | VIDEO_PID))
                .putShort((short) 0xf000);
        writeTable(PROGRAM_TABLE_PID, 0, programs.array());
        writeTable(STREAM_TABLE_PID, 2, streams.array());
        tableCount++;
    }

    private void writeTable(int pid, int tableId, byte[] entries) throws IOException {
        begin(pid, true, false, tableCount);
        int start = packet.put((byte) 0).position();
        packet.put((byte) tableId)
                .putShort((short) (0xb000 | (entries.length + 9)))
                .put(new byte[] {0, 1, (byte) 0xc1, 0, 0}) // number 1, version 0, the only section
                .put(entries);
        packet.putInt(crc(packet.array(), start, packet.position()));
        out.write(packet.array());
    }

    private void begin(int pid, boolean unitStart, boolean adaptationField, int count) {
        Arrays.fill(packet.array(), (byte) 0xff);
        packet.clear()
                .put((byte) 0x47)
                .putShort((short) ((unitStart ? 0x4000 : 0) | pid))
                .put((byte) ((adaptationField ? 0x30 : 0x10) | (count & 0x0f)));
    }

    /** CRC-32/MPEG-2, which unlike the JDK's is not reflected. */
    private static int crc(byte[] bytes, int start, int end) {
        int crc = -1;
        for (int at = start; at < end; at++) {
            crc ^= bytes[at] << 24;
            for (int bit = 0; bit < 8; bit++) {
                crc = crc < 0 ? (crc << 1) ^ 0x04c11db7 : crc << 1;
            }
        }
        return crc;
    }
}
