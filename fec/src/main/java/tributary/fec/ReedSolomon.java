package tributary.fec;

/**
 * A systematic Reed-Solomon code, byte-compatible with WFB-ng's: fragments below k are the data, the rest are parity,
 * and any k of the n give back the data. An instance allocates nothing after construction, and serves one thread.
 */
public final class ReedSolomon {
    private final int k;
    private final int n;
    private final int[][] parityRows;

    private final byte[][] sources;
    private final int[] missing;
    private final int[][] equations;

    /** Makes the code for {@code 1 <= k <= n <= 255}. */
    public ReedSolomon(int k, int n) {
        if (k < 1 || k > n || n > 255) {
            throw new IllegalArgumentException("FEC " + k + "/" + n + " is outside 1 <= k <= n <= 255");
        }
        this.k = k;
        this.n = n;
        parityRows = parityRows(k, n);
        sources = new byte[k][];
        missing = new int[k];
        int mostMissing = Math.min(k, n - k);
        equations = new int[mostMissing][k + mostMissing];
    }

    /** Names the kernel that does the arithmetic here, waiting for its warm-up to end. */
    public static String kernelName() {
        return Kernels.awaitChoice().name();
    }

    /** Computes the first {@code length} bytes of fragments k to n - 1 from those before them. */
    public void encode(byte[][] fragments, int length) {
        for (int row = 0; row < n - k; row++) {
            Kernels.best().weightedSum(fragments[k + row], fragments, parityRows[row], k, length);
        }
    }

    /**
     * Rebuilds the first {@code length} bytes of each data fragment that is not present, in the array that {@code
     * fragments} holds for it. Absent parity is not touched, and may be null.
     *
     * @throws IllegalArgumentException when fewer than k are present
     */
    public void repair(byte[][] fragments, boolean[] present, int length) {
        int missingCount = 0;
        int known = 0;
        for (int index = 0; index < k; index++) {
            if (present[index]) {
                sources[known++] = fragments[index];
            } else {
                missing[missingCount++] = index;
            }
        }
        int rows = 0;
        for (int index = k; index < n && rows < missingCount; index++) {
            if (present[index]) {
                sources[known + rows] = fragments[index];
                writeEquation(rows++, parityRows[index - k], present, missingCount);
            }
        }
        if (rows < missingCount) {
            throw new IllegalArgumentException("a block needs " + k + " fragments, not " + (known + rows));
        }
        solve(rows);
        for (int row = 0; row < rows; row++) {
            Kernels.best().weightedSum(fragments[missing[row]], sources, equations[row], k, length);
        }
    }

    /** An equation holds the factors of the k sources, then those of the unknowns; both sides have the same sum. */
    private void writeEquation(int row, int[] parityRow, boolean[] present, int missingCount) {
        int[] equation = equations[row];
        int known = 0;
        for (int index = 0; index < k; index++) {
            if (present[index]) {
                equation[known++] = parityRow[index];
            }
        }
        for (int i = 0; i < missingCount; i++) {
            equation[known + i] = i == row ? 1 : 0;
            equation[k + i] = parityRow[missing[i]];
        }
    }

    /** Gauss-Jordan elimination. No pivot is zero, since every square part of an MDS code's parity rows is regular. */
    private void solve(int rows) {
        int width = k + rows;
        for (int row = 0; row < rows; row++) {
            int[] pivot = equations[row];
            byte[] scaled = Gf256.productsOf(Gf256.divide(1, pivot[k + row]));
            for (int column = 0; column < width; column++) {
                pivot[column] = scaled[pivot[column]] & 0xff;
            }
            for (int other = 0; other < rows; other++) {
                if (other != row) {
                    int[] equation = equations[other];
                    byte[] products = Gf256.productsOf(equation[k + row]);
                    for (int column = 0; column < width; column++) {
                        equation[column] ^= products[pivot[column]] & 0xff;
                    }
                }
            }
        }
    }

    /**
     * WFB-ng's matrix is a Vandermonde matrix times the inverse of its top. That is Lagrange interpolation: fragment r is
     * the value at point(r) of the polynomial that passes through the data.
     */
    private static int[][] parityRows(int k, int n) {
        int[][] rows = new int[n - k][k];
        for (int column = 0; column < k; column++) {
            int denominator = basis(point(column), column, k);
            for (int row = k; row < n; row++) {
                rows[row - k][column] = Gf256.divide(basis(point(row), column, k), denominator);
            }
        }
        return rows;
    }

    private static int basis(int x, int column, int k) {
        int product = 1;
        for (int other = 0; other < k; other++) {
            if (other != column) {
                product = Gf256.multiply(product, x ^ point(other));
            }
        }
        return product;
    }

    private static int point(int index) {
        return index == 0 ? 0 : Gf256.exp(index - 1);
    }
}
