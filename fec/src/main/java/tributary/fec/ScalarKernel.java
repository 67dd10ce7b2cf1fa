package tributary.fec;

import java.util.Arrays;

/** One table look-up per byte. Runs anywhere, and is the reference for the vector kernel. */
final class ScalarKernel implements Kernel {
    @Override
    public void weightedSums(byte[][] outs, int rows, byte[][] sources, int[][] factors, int count, int length) {
        for (int row = 0; row < rows; row++) {
            sumRange(outs[row], sources, factors[row], count, 0, length);
        }
    }

    static void sumRange(byte[] out, byte[][] sources, int[] factors, int count, int from, int to) {
        Arrays.fill(out, from, to, (byte) 0);
        for (int i = 0; i < count; i++) {
            byte[] products = Gf256.productsOf(factors[i]);
            byte[] source = sources[i];
            for (int at = from; at < to; at++) {
                out[at] ^= products[source[at] & 0xff];
            }
        }
    }

    @Override
    public String name() {
        return "scalar";
    }
}
