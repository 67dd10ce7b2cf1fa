package tributary.protocol.internal.picture;

import java.nio.ByteBuffer;
import java.util.Set;
import tributary.protocol.internal.nal.UnitSplitter;
import tributary.protocol.internal.rtp.RtpPacket;

/** Why what arrives gives no pictures. Where several causes show, the one that is listed first is the likeliest. */
public enum Unplayable {
    NO_KEY_FRAMES,
    SOUND_ONLY,
    JPEG,
    /** MP4, Matroska or FLV. */
    FILE_FORMAT,
    OTHER_CODEC_IN_MPEG_TS,
    OTHER_CODEC_IN_RTP,
    NO_PARAMETER_SETS,
    MAVLINK,
    UNKNOWN;

    private static final int JPEG_TYPE = 26;
    private static final Set<Integer> FILE_STARTS = Set.of(0x1a45dfa3, 0x1f43b675, 0x464c5601);
    /** The boxes ftyp, moof and mdat. */
    private static final Set<Integer> MP4_BOXES = Set.of(0x66747970, 0x6d6f6f66, 0x6d646174);

    static Unplayable ofRtp(RtpPacket packet) {
        return packet.payloadType() == JPEG_TYPE ? JPEG : OTHER_CODEC_IN_RTP;
    }

    /** What a payload that is not RTP looks like. */
    static Unplayable of(byte[] bytes, int start, int end) {
        if (end - start < 8) {
            return UNKNOWN;
        }
        ByteBuffer in = ByteBuffer.wrap(bytes);
        int first = bytes[start] & 0xff;
        int next = start + (bytes[start + 1] & 0xff) + (first == 0xfd ? 12 : 8);
        if (in.getInt(start) >>> 8 == 0xffd8ff) {
            return JPEG;
        }
        if (FILE_STARTS.contains(in.getInt(start)) || MP4_BOXES.contains(in.getInt(start + 4))) {
            return FILE_FORMAT;
        }
        if ((first == 0xfd || first == 0xfe) && next == end) {
            return MAVLINK;
        }
        return UnitSplitter.afterStartCode(bytes, start, end) >= 0 ? NO_PARAMETER_SETS : UNKNOWN;
    }
}
