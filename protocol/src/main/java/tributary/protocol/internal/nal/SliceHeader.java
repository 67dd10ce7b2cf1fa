package tributary.protocol.internal.nal;

import org.jspecify.annotations.Nullable;

/**
 * A reusable view of the start of a slice header (H.264 7.3.3, H.265 7.3.6). Its readers take a whole NAL unit, or the
 * start of one, and answer false if it is too short or no header.
 */
public final class SliceHeader {
    public static final int UNKNOWN = -1;

    private final BitReader in = new BitReader();
    /** Of each H.265 picture parameter set, the first five bits after its ids, which shape a slice header. */
    private final int[] pictureSets = new int[64];

    private int address;
    private long picture;
    private int order;
    private boolean intra;
    private boolean bidirectional;
    private boolean restartsOrder;

    /** Takes in an H.265 picture parameter set. */
    public void readPictureSet(byte[] unit, int start, int end) {
        int id = in.wrap(unit, start + 2, end).number(pictureSets.length - 1);
        in.number(15);
        int shape = in.bits(5);
        if (!in.failed()) {
            pictureSets[id] = shape;
        }
    }

    public boolean readH264(byte[] unit, int start, int end, @Nullable SequenceSet set) {
        begin(unit, start + 1, end, (unit[start] & 0x1f) == 5);
        address = in.number(set == null ? Integer.MAX_VALUE : set.blocks() - 1);
        int type = in.number(9) % 5;
        intra = type == 2;
        bidirectional = type == 1;
        if (set != null) {
            in.number(255);
            in.bits(set.separatePlanes() ? 2 : 0);
            long frameNumber = in.bits(set.frameNumberBits());
            int field = set.fields() && in.flag() ? 1 + in.bits(1) : 0;
            long idrId = restartsOrder ? 1 + in.number(65_535) : 0;
            int count = in.bits(set.orderBits());
            order = set.orderBits() == 0 ? UNKNOWN : count;
            picture = idrId << 36
                    | frameNumber << 20
                    | (long) count << 4
                    | field << 1
                    | ((unit[start] & 0x60) == 0 ? 0 : 1);
        }
        return !in.failed();
    }

    public boolean readH265(byte[] unit, int start, int end, @Nullable SequenceSet set) {
        int unitType = unit[start] >> 1 & 0x3f;
        boolean idr = unitType == 19 || unitType == 20;
        begin(unit, start + 2, end, unitType >= 16 && unitType <= 20);
        boolean first = in.flag();
        address = first ? 0 : UNKNOWN;
        if (set == null) {
            return !in.failed();
        }
        in.bits(unitType >= 16 ? 1 : 0);
        int shape = pictureSets[in.number(pictureSets.length - 1)];
        boolean dependent = !first && (shape & 0x10) != 0 && in.flag();
        address = first ? 0 : in.bits(Integer.SIZE - Integer.numberOfLeadingZeros(set.blocks() - 1));
        if (!dependent) {
            in.bits(shape & 7);
            int type = in.number(2);
            intra = type == 2;
            bidirectional = type == 0;
            in.bits((shape >> 3 & 1) + (set.separatePlanes() ? 2 : 0));
            order = idr ? 0 : in.bits(set.orderBits());
            picture = (long) order << 6 | unitType;
        }
        return !in.failed();
    }

    private void begin(byte[] unit, int body, int end, boolean restarts) {
        in.wrap(unit, body, end);
        restartsOrder = restarts;
        picture = UNKNOWN;
        order = UNKNOWN;
        intra = false;
        bidirectional = false;
    }

    /** Of its first block: 0 for a picture's first slice. Unknown only for a later slice. */
    public int address() {
        return address;
    }

    /** A number that the slices of one picture share, and its neighbours' do not; or unknown. */
    public long picture() {
        return picture;
    }

    /** The low bits of the picture's place in display order, or unknown. */
    public int order() {
        return order;
    }

    public boolean restartsOrder() {
        return restartsOrder;
    }

    public boolean intra() {
        return intra;
    }

    public boolean bidirectional() {
        return bidirectional;
    }
}
