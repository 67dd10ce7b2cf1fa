package tributary.fec;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * Multiplies by looking each nibble up in a 16-entry table that sits in a register: {@code tbl} on NEON, {@code pshufb}
 * or {@code vpermb} on x86.
 */
final class VectorKernel implements Kernel {
    private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
    private static final int WIDTH = BYTES.length();
    private static final byte NIBBLE = 0x0f;

    /** For each factor, a vector of its products with the low nibbles, then one with the high nibbles. */
    private static final byte[] TABLES = new byte[256 * 2 * WIDTH];

    static {
        for (int factor = 0; factor < 256; factor++) {
            for (int lane = 0; lane < WIDTH; lane++) {
                TABLES[2 * factor * WIDTH + lane] = (byte) Gf256.multiply(factor, lane & NIBBLE);
                TABLES[(2 * factor + 1) * WIDTH + lane] = (byte) Gf256.multiply(factor, (lane & NIBBLE) << 4);
            }
        }
    }

    static boolean hasRoomForTables() {
        return WIDTH >= 16;
    }

    @Override
    public void weightedSum(byte[] out, byte[][] sources, int[] factors, int count, int length) {
        int vectored = BYTES.loopBound(length);
        Arrays.fill(out, 0, vectored, (byte) 0);
        for (int i = 0; i < count; i += 2) {
            // An odd source out is paired with itself times zero, so that there is one loop to compile.
            int j = Math.min(i + 1, count - 1);
            addTwo(out, sources[i], factors[i], sources[j], factors[j] * (j - i), vectored);
        }
        ScalarKernel.sumRange(out, sources, factors, count, vectored, length);
    }

    // Vectors stay in registers only while no call carries them, so the loop's body is written out.
    private static void addTwo(byte[] out, byte[] a, int factorA, byte[] b, int factorB, int length) {
        // Vector loads run unchecked, and this is all that stands between a short array and the heap.
        if (length > out.length || length > a.length || length > b.length || (factorA | factorB) >>> 8 != 0) {
            throw new IndexOutOfBoundsException("a fragment is shorter than " + length + " bytes");
        }
        ByteVector lowA = ByteVector.fromArray(BYTES, TABLES, 2 * factorA * WIDTH);
        ByteVector highA = ByteVector.fromArray(BYTES, TABLES, (2 * factorA + 1) * WIDTH);
        ByteVector lowB = ByteVector.fromArray(BYTES, TABLES, 2 * factorB * WIDTH);
        ByteVector highB = ByteVector.fromArray(BYTES, TABLES, (2 * factorB + 1) * WIDTH);
        for (int at = 0; at < length; at += WIDTH) {
            ByteVector x = ByteVector.fromArray(BYTES, a, at);
            ByteVector y = ByteVector.fromArray(BYTES, b, at);
            // x86 has no shift of bytes; the mask removes what a shift of wider lanes lets through.
            ByteVector shiftedX =
                    x.reinterpretAsInts().lanewise(VectorOperators.LSHR, 4).reinterpretAsBytes();
            ByteVector shiftedY =
                    y.reinterpretAsInts().lanewise(VectorOperators.LSHR, 4).reinterpretAsBytes();
            ByteVector.fromArray(BYTES, out, at)
                    .lanewise(VectorOperators.XOR, x.and(NIBBLE).selectFrom(lowA))
                    .lanewise(VectorOperators.XOR, shiftedX.and(NIBBLE).selectFrom(highA))
                    .lanewise(VectorOperators.XOR, y.and(NIBBLE).selectFrom(lowB))
                    .lanewise(VectorOperators.XOR, shiftedY.and(NIBBLE).selectFrom(highB))
                    .intoArray(out, at);
        }
    }

    @Override
    public String name() {
        return "vector, " + BYTES.vectorBitSize() + " bits";
    }
}
