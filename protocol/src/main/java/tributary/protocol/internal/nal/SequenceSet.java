package tributary.protocol.internal.nal;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is needed of a sequence parameter set (H.264 7.3.2.1, H.265 7.3.2.2). Its readers take the bytes after the NAL
 * unit header, and answer null if those are no such set.
 *
 * @param blocks macroblocks or coding tree units in a picture
 * @param orderBits the width of the picture order count in a slice header; 0 if it has none
 * @param reorderDepth how many pictures may be sent before one that is shown earlier; -1 if it is not stated
 */
public record SequenceSet(
        int width,
        int height,
        int chromaFormat,
        int bitDepth,
        boolean separatePlanes,
        boolean fields,
        int blocks,
        int frameNumberBits,
        int orderBits,
        int reorderDepth) {
    private static final int MAX_PIXELS = 16_384;
    private static final Set<Integer> PLAIN_PROFILES = Set.of(66, 77, 88);
    private static final Set<Integer> HIGH_PROFILES = Set.of(100, 110, 122, 244, 44);

    public static @Nullable SequenceSet ofH264(byte[] bytes, int start, int end) {
        BitReader in = new BitReader().wrap(bytes, start, end);
        int profile = in.bits(8);
        int reserved = in.bits(8) & 3;
        int level = in.bits(8);
        boolean high = HIGH_PROFILES.contains(profile);
        if (!(high || PLAIN_PROFILES.contains(profile))
                || reserved != 0
                || level < 9
                || level > 62
                || (level > 9 && level % 10 > 3)) {
            return null;
        }
        in.number(31);
        int chroma = high ? in.number(3) : 1;
        boolean separatePlanes = chroma == 3 && in.flag();
        int depth = 8;
        if (high) {
            depth += in.number(6);
            in.number(6);
            in.flag();
            skipScalingLists(in, !in.flag() ? 0 : chroma == 3 ? 12 : 8);
        }
        int frameNumberBits = in.number(12) + 4;
        int orderType = in.number(2);
        int orderBits = orderType == 0 ? in.number(12) + 4 : 0;
        if (orderType == 1) {
            in.flag();
            in.skipNumbers(2);
            in.skipNumbers(in.number(255));
        }
        in.number(16);
        in.flag();
        int columns = in.number(MAX_PIXELS / 16) + 1;
        int rows = in.number(MAX_PIXELS / 16) + 1;
        boolean fields = !in.flag();
        int rowScale = fields ? 2 : 1;
        in.bits(fields ? 2 : 1);
        boolean cropped = in.flag();
        int width = 16 * columns - crop(in, cropped, chroma == 1 || chroma == 2);
        int height = rowScale * (16 * rows - crop(in, cropped, chroma == 1));
        if (in.failed() || width <= 0 || height <= 0) {
            return null;
        }
        int reorderDepth = orderType == 2 ? 0 : in.flag() ? reorderDepth(in) : -1;
        return new SequenceSet(
                width,
                height,
                chroma,
                depth,
                separatePlanes,
                fields,
                columns * rows * rowScale,
                frameNumberBits,
                orderBits,
                reorderDepth);
    }

    public static @Nullable SequenceSet ofH265(byte[] bytes, int start, int end) {
        BitReader in = new BitReader().wrap(bytes, start, end);
        int subLayers = in.bits(8) >> 1 & 7;
        in.bits(96);
        int subLayerBits = 0;
        for (int i = 0; i < subLayers; i++) {
            subLayerBits += (in.flag() ? 88 : 0) + (in.flag() ? 8 : 0);
        }
        in.bits(subLayers == 0 ? 0 : 2 * (8 - subLayers) + subLayerBits);
        in.number(15);
        int chroma = in.number(3);
        boolean separatePlanes = chroma == 3 && in.flag();
        int codedWidth = in.number(MAX_PIXELS);
        int codedHeight = in.number(MAX_PIXELS);
        boolean cropped = in.flag();
        int width = codedWidth - crop(in, cropped, chroma == 1 || chroma == 2);
        int height = codedHeight - crop(in, cropped, chroma == 1);
        int depth = in.number(8) + 8;
        in.number(8);
        int orderBits = in.number(12) + 4;
        int reorderDepth = 0;
        for (int i = in.flag() ? 0 : subLayers; i <= subLayers; i++) {
            in.number(16);
            reorderDepth = in.number(16);
            in.skipNumbers(1);
        }
        int block = 8 << (in.number(3) + in.number(3));
        int blocks = ((codedWidth + block - 1) / block) * ((codedHeight + block - 1) / block);
        return in.failed() || width <= 0 || height <= 0
                ? null
                : new SequenceSet(
                        width, height, chroma, depth, separatePlanes, false, blocks, 0, orderBits, reorderDepth);
    }

    /** The byte of layers and the twelve of profile, tier and level with which an H.265 set begins. */
    public static byte[] h265Profile(byte[] bytes, int start, int end) {
        BitReader in = new BitReader().wrap(bytes, start, end);
        byte[] profile = new byte[13];
        for (int i = 0; i < profile.length; i++) {
            profile[i] = (byte) in.bits(8);
        }
        return profile;
    }

    private static int crop(BitReader in, boolean cropped, boolean subsampled) {
        return cropped ? (in.number(MAX_PIXELS) + in.number(MAX_PIXELS)) * (subsampled ? 2 : 1) : 0;
    }

    private static void skipScalingLists(BitReader in, int lists) {
        for (int list = 0; list < lists; list++) {
            int entries = !in.flag() ? 0 : list < 6 ? 16 : 64;
            for (int i = 0, scale = 8; i < entries && scale != 0; i++) {
                scale = (scale + in.signedNumber()) & 0xff;
            }
        }
    }

    /** The depth stands at the very end of H.264's usability information (E.1.1). */
    private static int reorderDepth(BitReader in) {
        in.bits(in.flag() && in.bits(8) == 255 ? 32 : 0); // aspect ratio
        in.bits(in.flag() ? 1 : 0); // overscan
        if (in.flag()) { // signal type
            in.bits(4);
            in.bits(in.flag() ? 24 : 0);
        }
        in.skipNumbers(in.flag() ? 2 : 0); // chroma location
        in.bits(in.flag() ? 65 : 0); // timing
        boolean networkModel = skipDecoderModel(in);
        boolean codingModel = skipDecoderModel(in);
        in.bits(networkModel || codingModel ? 2 : 1);
        if (!in.flag()) {
            return -1;
        }
        in.flag();
        in.skipNumbers(4);
        int depth = in.number(16);
        return in.failed() ? -1 : depth;
    }

    private static boolean skipDecoderModel(BitReader in) {
        if (!in.flag()) {
            return false;
        }
        int buffers = in.number(31) + 1;
        in.bits(8);
        for (int i = 0; i < buffers; i++) {
            in.skipNumbers(2);
            in.flag();
        }
        in.bits(20);
        return true;
    }
}
