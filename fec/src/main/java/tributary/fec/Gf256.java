package tributary.fec;

import java.util.concurrent.atomic.AtomicReferenceArray;

/** Arithmetic in GF(2^8) with the polynomial 0x11d and the generator 2. */
final class Gf256 {
    private static final int POLYNOMIAL = 0x11d;
    private static final int[] EXP = new int[255];
    private static final int[] LOG = new int[256];

    /** Each row is made when it is first needed, since making all would slow every start. */
    private static final AtomicReferenceArray<byte[]> PRODUCTS = new AtomicReferenceArray<>(256);

    static {
        for (int power = 0, value = 1; power < 255; power++) {
            EXP[power] = value;
            LOG[value] = power;
            value = (value << 1) ^ (value >= 0x80 ? POLYNOMIAL : 0);
        }
    }

    private Gf256() {}

    static int exp(int power) {
        return EXP[Math.floorMod(power, 255)];
    }

    static int multiply(int a, int b) {
        return a == 0 || b == 0 ? 0 : exp(LOG[a] + LOG[b]);
    }

    static int log(int value) {
        return LOG[value];
    }

    /** The products of {@code factor} with 0 to 255. */
    static byte[] productsOf(int factor) {
        byte[] products = PRODUCTS.get(factor);
        if (products == null) {
            products = new byte[256];
            for (int value = 0; value < products.length; value++) {
                products[value] = (byte) multiply(factor, value);
            }
            PRODUCTS.set(factor, products);
        }
        return products;
    }
}
