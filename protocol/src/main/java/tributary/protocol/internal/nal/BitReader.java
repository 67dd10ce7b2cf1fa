package tributary.protocol.internal.nal;

/** Reads a NAL unit's bits, less its emulation prevention bytes. Past the end it gives zeros, and has failed. */
final class BitReader {
    private byte[] bytes = new byte[0];
    private int at;
    private int end;
    private int zeros;
    private int current;
    private int bitsLeft;
    private boolean failed;

    BitReader wrap(byte[] source, int start, int sourceEnd) {
        bytes = source;
        at = start;
        end = sourceEnd;
        zeros = 0;
        bitsLeft = 0;
        failed = false;
        return this;
    }

    boolean failed() {
        return failed;
    }

    boolean flag() {
        if (bitsLeft == 0) {
            if (zeros >= 2 && at < end && bytes[at] == 3) {
                at++;
                zeros = 0;
            }
            if (at >= end) {
                failed = true;
                return false;
            }
            current = bytes[at++];
            zeros = current == 0 ? zeros + 1 : 0;
            bitsLeft = 8;
        }
        bitsLeft--;
        return (current >> bitsLeft & 1) != 0;
    }

    /** Of more than 32 bits, the last 32. */
    int bits(int count) {
        int value = 0;
        for (int i = 0; i < count; i++) {
            value = value << 1 | (flag() ? 1 : 0);
        }
        return value;
    }

    /** An Exp-Golomb number. One above {@code max} is a failure, and reads as 0. */
    int number(int max) {
        int leading = 0;
        while (leading < 32 && !flag()) {
            leading++;
        }
        long value = (1L << leading) - 1 + Integer.toUnsignedLong(bits(leading));
        failed |= value > max;
        return failed ? 0 : (int) value;
    }

    int signedNumber() {
        int code = number(Integer.MAX_VALUE - 1);
        return (code & 1) == 0 ? -code / 2 : (code + 1) / 2;
    }

    void skipNumbers(int count) {
        for (int i = 0; i < count; i++) {
            number(Integer.MAX_VALUE);
        }
    }
}
