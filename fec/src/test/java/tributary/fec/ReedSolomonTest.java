package tributary.fec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ReedSolomonTest {
    @Example
    void theParityRowsOfTwoInFourAreThePublishedOnes() {
        assertThat(parityRows(2, 4)).isDeepEqualTo(new int[][] {{3, 2}, {5, 4}});
    }

    /** The code matrix C is V times the inverse of V's top, so C times V's top is V. */
    @Property(tries = 40, seed = "1")
    void theMatrixIsTheVandermondeConstruction(
            @ForAll @IntRange(min = 1, max = 255) int a, @ForAll @IntRange(min = 1, max = 255) int b) {
        int k = Math.min(a, b);
        int n = Math.max(a, b);
        int[][] rows = parityRows(k, n);
        int[] powers =
                IntStream.iterate(1, power -> slowProduct(power, 2)).limit(255).toArray();

        for (int row = k; row < n; row++) {
            for (int column = 0; column < k; column++) {
                int sum = column == 0 ? rows[row - k][0] : 0;
                for (int top = 1; top < k; top++) {
                    sum ^= slowProduct(rows[row - k][top], powers[(top - 1) * column % 255]);
                }
                assertThat(sum).isEqualTo(powers[(row - 1) * column % 255]);
            }
        }
    }

    @Property(tries = 150, seed = "1")
    void anyKFragmentsGiveTheDataBack(
            @ForAll @IntRange(min = 1, max = 255) int a,
            @ForAll @IntRange(min = 1, max = 255) int b,
            @ForAll @IntRange(max = 200) int length,
            @ForAll long seed) {
        int k = Math.min(a, b);
        int n = Math.max(a, b);
        Random random = new Random(seed);
        byte[][] sent = randomFragments(n, length, random);
        ReedSolomon code = new ReedSolomon(k, n);
        code.encode(sent, length);
        List<Integer> indices = new ArrayList<>(IntStream.range(0, n).boxed().toList());
        Collections.shuffle(indices, random);
        byte[][] received = randomFragments(n, length, random);
        boolean[] present = new boolean[n];
        for (int index : indices.subList(0, k + random.nextInt(n - k + 1))) {
            received[index] = sent[index].clone();
            present[index] = true;
        }

        code.repair(received, present, length);

        assertThat(Arrays.deepEquals(Arrays.copyOf(received, k), Arrays.copyOf(sent, k)))
                .isTrue();
    }

    @Property(tries = 200, seed = "1")
    void theVectorKernelAgreesWithTheScalarOne(
            @ForAll @IntRange(max = 5) int rows,
            @ForAll @IntRange(max = 9) int count,
            @ForAll @IntRange(max = 700) int length,
            @ForAll long seed) {
        Random random = new Random(seed);
        byte[][] sources = randomFragments(count, length, random);
        int[][] factors = new int[rows][];
        Arrays.setAll(factors, row -> random.ints(count, 0, 256).toArray());
        byte[][] scalar = randomFragments(rows, length + 70, random);
        byte[][] vector = Arrays.stream(scalar).map(byte[]::clone).toArray(byte[][]::new);

        new ScalarKernel().weightedSums(scalar, rows, sources, factors, count, length);
        new VectorKernel().weightedSums(vector, rows, sources, factors, count, length);

        assertThat(vector).isDeepEqualTo(scalar);
    }

    @Example
    void badArgumentsAreRefused() {
        assertThatThrownBy(() -> new ReedSolomon(9, 8)).hasMessageContaining("9/8");
        assertThatThrownBy(() -> new ReedSolomon(0, 8)).hasMessageContaining("0/8");
        assertThatThrownBy(() -> new ReedSolomon(8, 256)).hasMessageContaining("8/256");
        assertThatThrownBy(() ->
                        new ReedSolomon(2, 4).repair(new byte[4][1], new boolean[] {false, false, true, false}, 1))
                .hasMessageContaining("needs 2 fragments, not 1");
        assertThatThrownBy(() -> new VectorKernel()
                        .weightedSums(new byte[1][128], 1, new byte[1][64], new int[][] {{1}}, 1, 128))
                .hasMessageContaining("shorter than 128");
    }

    /** Encoding the unit vectors writes the matrix out. */
    private static int[][] parityRows(int k, int n) {
        byte[][] fragments = new byte[n][k];
        IntStream.range(0, k).forEach(index -> fragments[index][index] = 1);
        new ReedSolomon(k, n).encode(fragments, k);
        return IntStream.range(k, n)
                .mapToObj(row -> IntStream.range(0, k)
                        .map(column -> fragments[row][column] & 0xff)
                        .toArray())
                .toArray(int[][]::new);
    }

    private static int slowProduct(int a, int b) {
        int product = 0;
        for (int shifted = a, bits = b; bits != 0; bits >>= 1) {
            product ^= (bits & 1) != 0 ? shifted : 0;
            shifted = (shifted << 1) ^ (shifted >= 0x80 ? 0x11d : 0);
        }
        return product;
    }

    private static byte[][] randomFragments(int count, int length, Random random) {
        byte[][] fragments = new byte[count][length];
        Arrays.stream(fragments).forEach(random::nextBytes);
        return fragments;
    }
}
