package tributary.protocol.internal.rtp;

import java.util.function.IntConsumer;

/** Reads the one thing that a viewer's RTCP can get from a one-way link: packets sent again (RFC 4585, 6.2.1). */
public final class Rtcp {
    private static final int TRANSPORT_FEEDBACK = 205;
    private static final int GENERIC_NACK = 1;
    private static final int FEEDBACK_HEADER_BYTES = 12;

    private Rtcp() {}

    /** Reports each sequence number that a compound packet asks for. The answer is false if it is malformed. */
    public static boolean forEachNack(byte[] bytes, int length, IntConsumer missing) {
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
            at = end;
        }
        return at == length;
    }
}
