package tributary.protocol.internal.rtp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.function.IntConsumer;

/** The little of RTCP that a sender of live video needs: requests from viewers (RFC 4585), and its own report. */
public final class Rtcp {
    private static final int TRANSPORT_FEEDBACK = 205;
    private static final int PAYLOAD_FEEDBACK = 206;
    private static final int GENERIC_NACK = 1;
    private static final int PICTURE_LOSS = 1;
    private static final int SENDER_REPORT = 200;
    private static final int DESCRIPTION = 202;
    private static final long NTP_TO_UNIX_S = 2_208_988_800L;
    private static final byte[] NAME = "tributary".getBytes(US_ASCII);
    private static final int FEEDBACK_HEADER_BYTES = 12;

    private Rtcp() {}

    /** Reports each sequence number that a compound packet asks for, and each lost picture. False if it is malformed. */
    public static boolean readFeedback(byte[] bytes, int length, IntConsumer missing, Runnable pictureLost) {
        int at = 0;
        while (at + 4 <= length) {
            int end = at + 4 + 4 * RtpPacket.u16(bytes, at + 2);
            if ((bytes[at] & 0xc0) != 0x80 || end > length) {
                return false;
            }
            if ((bytes[at + 1] & 0xff) == TRANSPORT_FEEDBACK && (bytes[at] & 0x1f) == GENERIC_NACK) {
                for (int item = at + FEEDBACK_HEADER_BYTES; item < end; item += 4) {
                    int first = RtpPacket.u16(bytes, item);
                    for (int mask = RtpPacket.u16(bytes, item + 2) << 1 | 1; mask != 0; mask &= mask - 1) {
                        missing.accept((first + Integer.numberOfTrailingZeros(mask)) & 0xffff);
                    }
                }
            }
            if ((bytes[at + 1] & 0xff) == PAYLOAD_FEEDBACK && (bytes[at] & 0x1f) == PICTURE_LOSS) {
                pictureLost.run();
            }
            at = end;
        }
        return at == length;
    }

    /** Says that a timestamp stands for a time of day, by which players keep sound and pictures together. */
    public static ByteBuffer senderReport(int ssrc, long wallMs, int timestamp, int packets, int payloadBytes) {
        ByteBuffer out = ByteBuffer.allocate(48);
        out.put((byte) 0x80).put((byte) SENDER_REPORT).putShort((short) 6).putInt(ssrc);
        out.putInt((int) (wallMs / 1000 + NTP_TO_UNIX_S)).putInt((int) (((wallMs % 1000) << 32) / 1000));
        out.putInt(timestamp).putInt(packets).putInt(payloadBytes);
        out.put((byte) 0x81).put((byte) DESCRIPTION).putShort((short) 4).putInt(ssrc);
        return out.put((byte) 1).put((byte) NAME.length).put(NAME).clear();
    }
}
