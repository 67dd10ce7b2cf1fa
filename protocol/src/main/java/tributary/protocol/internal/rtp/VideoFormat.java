package tributary.protocol.internal.rtp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tributary.protocol.internal.nal.SequenceSet;

/** What a decoder must know before the first picture. Each list is empty until the camera has sent such a unit. */
public record VideoFormat(VideoCodec codec, int payloadType, List<byte[]> vps, List<byte[]> sps, List<byte[]> pps) {
    private static final int MAX_SET_BYTES = 1024;
    private static final int MAX_PICTURE_SETS = 8;

    public VideoFormat(VideoCodec codec, int payloadType) {
        this(codec, payloadType, List.of(), List.of(), List.of());
    }

    /** The parameter sets, in the order in which a decoder wants them. */
    public List<byte[]> parameterSets() {
        List<byte[]> all = new ArrayList<>(vps);
        all.addAll(sps);
        all.addAll(pps);
        return all;
    }

    /** Null if there is none, or it cannot be read. */
    public @Nullable SequenceSet sequenceSet() {
        return sps.isEmpty() ? null : codec.sequenceSet(sps.get(0), 0, sps.get(0).length);
    }

    public boolean isComplete() {
        return !sps.isEmpty() && !pps.isEmpty() && (codec == VideoCodec.H264 || !vps.isEmpty());
    }

    /** H.264's profile, constraints and level as six hex digits. */
    public Optional<String> profileLevelId() {
        return sps.stream()
                .filter(set -> codec == VideoCodec.H264 && set.length >= 4)
                .map(set -> HexFormat.of().formatHex(set, 1, 4))
                .findFirst();
    }

    /** Takes in a NAL unit. Unless it is a new parameter set, nothing is allocated and the answer is this. */
    public VideoFormat with(byte[] bytes, int start, int end) {
        if (end - start <= codec.headerBytes || end - start > MAX_SET_BYTES) {
            return this;
        }
        VideoCodec.Kind kind = codec.kindOf(bytes[start]);
        if (kind == VideoCodec.Kind.VPS && lacks(vps, bytes, start, end)) {
            return new VideoFormat(codec, payloadType, List.of(Arrays.copyOfRange(bytes, start, end)), sps, pps);
        }
        if (kind == VideoCodec.Kind.SPS && lacks(sps, bytes, start, end)) {
            // Picture sets are read against their sequence set, so the old ones go with it.
            return new VideoFormat(codec, payloadType, vps, List.of(Arrays.copyOfRange(bytes, start, end)), List.of());
        }
        if (kind == VideoCodec.Kind.PPS && lacks(pps, bytes, start, end)) {
            byte[] added = Arrays.copyOfRange(bytes, start, end);
            List<byte[]> kept = new ArrayList<>(pps);
            kept.removeIf(old -> pictureSetId(old) == pictureSetId(added));
            if (kept.size() == MAX_PICTURE_SETS) {
                kept.remove(0);
            }
            kept.add(added);
            return new VideoFormat(codec, payloadType, vps, sps, List.copyOf(kept));
        }
        return this;
    }

    private static boolean lacks(List<byte[]> sets, byte[] bytes, int start, int end) {
        for (int i = 0; i < sets.size(); i++) {
            if (Arrays.equals(sets.get(i), 0, sets.get(i).length, bytes, start, end)) {
                return false;
            }
        }
        return true;
    }

    /** In both codecs a picture set begins with its id, as an Exp-Golomb number. */
    private int pictureSetId(byte[] set) {
        byte[] head = Arrays.copyOfRange(set, codec.headerBytes, codec.headerBytes + 4);
        int bits = RtpPacket.u16(head, 0) << 16 | RtpPacket.u16(head, 2);
        int zeros = Math.min(Integer.numberOfLeadingZeros(bits), 15);
        return (bits >>> (31 - 2 * zeros)) - 1;
    }
}
