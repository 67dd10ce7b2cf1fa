package tributary.fec;

/** The one operation that coding spends its time in. */
interface Kernel {
    /** Sets {@code out} to the sum of {@code factors[i] * sources[i]} for i below {@code count}, byte by byte. */
    void weightedSum(byte[] out, byte[][] sources, int[] factors, int count, int length);

    String name();
}
