package tributary.protocol.internal.nal;

/** Supplemental enhancement information, which both codecs frame alike. */
public final class Sei {
    private static final int RECOVERY_POINT = 6;

    private final BitReader in = new BitReader();

    /** Whether the bytes after a unit's header say that a decoder may start at their picture. */
    public boolean hasRecoveryPoint(byte[] bytes, int start, int end) {
        in.wrap(bytes, start, end);
        while (!in.failed()) {
            int type = extendedByte();
            int size = extendedByte();
            if (type == RECOVERY_POINT) {
                return !in.failed();
            }
            for (int i = 0; i < size && !in.failed(); i++) {
                in.bits(8);
            }
        }
        return false;
    }

    private int extendedByte() {
        int sum = 0;
        int part;
        do {
            part = in.bits(8);
            sum += part;
        } while (part == 255);
        return sum;
    }
}
