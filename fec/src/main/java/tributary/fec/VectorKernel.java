package tributary.fec;

import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Multiplies by looking each nibble up in a 16-entry table that sits in a register: {@code tbl} on NEON, {@code pshufb}
 * or {@code vpermb} on x86.
 */
final class VectorKernel implements Kernel {
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
    private static final int WIDTH = BYTES.length();
    private static final byte NIBBLE = 0x0f;

    /** For each factor, a vector of its products with the low nibbles, and one with the high nibbles. */
    private static final byte[] LOW = new byte[256 * WIDTH];

    private static final byte[] HIGH = new byte[256 * WIDTH];

    /** Copying these is quicker than {@code Arrays.fill}, and it too refuses a short output. */
    private static final byte[] ZEROS = new byte[2048];

    static {
        for (int factor = 0; factor < 256; factor++) {
            for (int lane = 0; lane < WIDTH; lane++) {
                LOW[factor * WIDTH + lane] = (byte) Gf256.multiply(factor, lane & NIBBLE);
                HIGH[factor * WIDTH + lane] = (byte) Gf256.multiply(factor, (lane & NIBBLE) << 4);
            }
        }
    }

    static boolean hasRoomForTables() {
        return WIDTH >= 16;
    }

    @Override
    public void weightedSums(byte[][] outs, int rows, byte[][] sources, int[][] factors, int count, int length) {
        int vectored = BYTES.loopBound(length);
        for (int i = 0; i < count; i++) {
            checkLength(sources[i], vectored);
        }
        for (int row = 0; row < rows; row++) {
            for (int at = 0; at < vectored; at += ZEROS.length) {
                System.arraycopy(ZEROS, 0, outs[row], at, Math.min(ZEROS.length, vectored - at));
            }
            if (vectored < length) {
                ScalarKernel.sumRange(outs[row], sources, factors[row], count, vectored, length);
            }
        }
        for (int i = 0; i < count; i += 2) {
            // An odd source out is paired with itself times zero, so that there are only two loops to compile.
            byte[] a = sources[i];
            byte[] b = sources[Math.min(i + 1, count - 1)];
            int row = 0;
            for (; row + 1 < rows; row += 2) {
                addToTwo(
                        outs[row],
                        outs[row + 1],
                        a,
                        b,
                        pair(factors[row], i, count),
                        pair(factors[row + 1], i, count),
                        vectored);
            }
            if (row < rows) {
                addToOne(outs[row], a, b, pair(factors[row], i, count), vectored);
            }
        }
    }

    /** Vector loads run unchecked, and this is all that stands between a short source and the heap. */
    private static void checkLength(byte[] source, int length) {
        if (source.length < length) {
            throw new IndexOutOfBoundsException("a fragment is shorter than " + length + " bytes");
        }
    }

    /** Two neighbouring factors, a byte each. */
    private static int pair(int[] factors, int first, int count) {
        return (factors[first] & 0xff) << 8 | (first + 1 < count ? factors[first + 1] & 0xff : 0);
    }

    // Vectors stay in registers only while no call carries them, so the loops' bodies are written out.
    private static void addToOne(byte[] out, byte[] a, byte[] b, int factors, int length) {
        ByteVector lowA = ByteVector.fromArray(BYTES, LOW, (factors >> 8) * WIDTH);
        ByteVector highA = ByteVector.fromArray(BYTES, HIGH, (factors >> 8) * WIDTH);
        ByteVector lowB = ByteVector.fromArray(BYTES, LOW, (factors & 0xff) * WIDTH);
        ByteVector highB = ByteVector.fromArray(BYTES, HIGH, (factors & 0xff) * WIDTH);
        for (int at = 0; at < length; at += WIDTH) {
            ByteVector x = ByteVector.fromArray(BYTES, a, at);
            ByteVector y = ByteVector.fromArray(BYTES, b, at);
            // x86 has no shift of bytes; the mask removes what a shift of wider lanes lets through.
            ByteVector shiftedX = x.reinterpretAsInts().lanewise(LSHR, 4).reinterpretAsBytes();
            ByteVector shiftedY = y.reinterpretAsInts().lanewise(LSHR, 4).reinterpretAsBytes();
            ByteVector.fromArray(BYTES, out, at)
                    .lanewise(XOR, x.and(NIBBLE).selectFrom(lowA))
                    .lanewise(XOR, shiftedX.and(NIBBLE).selectFrom(highA))
                    .lanewise(XOR, y.and(NIBBLE).selectFrom(lowB))
                    .lanewise(XOR, shiftedY.and(NIBBLE).selectFrom(highB))
                    .intoArray(out, at);
        }
    }

    /** Two sums share the work of splitting the sources into nibbles. More would not fit 16 registers. */
    private static void addToTwo(
            byte[] one, byte[] two, byte[] a, byte[] b, int factorsOne, int factorsTwo, int length) {
        ByteVector oneLowA = ByteVector.fromArray(BYTES, LOW, (factorsOne >> 8) * WIDTH);
        ByteVector oneHighA = ByteVector.fromArray(BYTES, HIGH, (factorsOne >> 8) * WIDTH);
        ByteVector oneLowB = ByteVector.fromArray(BYTES, LOW, (factorsOne & 0xff) * WIDTH);
        ByteVector oneHighB = ByteVector.fromArray(BYTES, HIGH, (factorsOne & 0xff) * WIDTH);
        ByteVector twoLowA = ByteVector.fromArray(BYTES, LOW, (factorsTwo >> 8) * WIDTH);
        ByteVector twoHighA = ByteVector.fromArray(BYTES, HIGH, (factorsTwo >> 8) * WIDTH);
        ByteVector twoLowB = ByteVector.fromArray(BYTES, LOW, (factorsTwo & 0xff) * WIDTH);
        ByteVector twoHighB = ByteVector.fromArray(BYTES, HIGH, (factorsTwo & 0xff) * WIDTH);
        for (int at = 0; at < length; at += WIDTH) {
            ByteVector x = ByteVector.fromArray(BYTES, a, at);
            ByteVector lowX = x.and(NIBBLE);
            ByteVector highX =
                    x.reinterpretAsInts().lanewise(LSHR, 4).reinterpretAsBytes().and(NIBBLE);
            ByteVector sumOne = lowX.selectFrom(oneLowA).lanewise(XOR, highX.selectFrom(oneHighA));
            ByteVector sumTwo = lowX.selectFrom(twoLowA).lanewise(XOR, highX.selectFrom(twoHighA));
            ByteVector y = ByteVector.fromArray(BYTES, b, at);
            ByteVector lowY = y.and(NIBBLE);
            ByteVector highY =
                    y.reinterpretAsInts().lanewise(LSHR, 4).reinterpretAsBytes().and(NIBBLE);
            sumOne = sumOne.lanewise(XOR, ByteVector.fromArray(BYTES, one, at))
                    .lanewise(XOR, lowY.selectFrom(oneLowB))
                    .lanewise(XOR, highY.selectFrom(oneHighB));
            sumTwo = sumTwo.lanewise(XOR, ByteVector.fromArray(BYTES, two, at))
                    .lanewise(XOR, lowY.selectFrom(twoLowB))
                    .lanewise(XOR, highY.selectFrom(twoHighB));
            sumOne.intoArray(one, at);
            sumTwo.intoArray(two, at);
        }
    }

    @Override
    public String name() {
        return "vector, " + BYTES.vectorBitSize() + " bits";
    }
}
