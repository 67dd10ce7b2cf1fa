package tributary.fec;

/** The one operation that coding spends its time in. */
interface Kernel {
    /**
     * For each row below {@code rows}, sets {@code outs[row]} to the sum of {@code factors[row][i] * sources[i]} for i
     * below {@code count}, byte by byte.
     */
    void weightedSums(byte[][] outs, int rows, byte[][] sources, int[][] factors, int count, int length);

    String name();
}
