package tributary.fec;

/** Arithmetic in GF(2^8) with the polynomial 0x11d and the generator 2. */
final class Gf256 {
    private static final int POLYNOMIAL = 0x11d;
    private static final int[] EXP = new int[255];
    private static final int[] LOG = new int[256];
    private static final byte[][] PRODUCTS = new byte[256][256];

    static {
        for (int power = 0, value = 1; power < 255; power++) {
            EXP[power] = value;
            LOG[value] = power;
            value = (value << 1) ^ (value >= 0x80 ? POLYNOMIAL : 0);
        }
        for (int a = 1; a < 256; a++) {
            for (int b = 1; b < 256; b++) {
                PRODUCTS[a][b] = (byte) exp(LOG[a] + LOG[b]);
            }
        }
    }

    private Gf256() {}

    static int exp(int power) {
        return EXP[Math.floorMod(power, 255)];
    }

    static int multiply(int a, int b) {
        return PRODUCTS[a][b] & 0xff;
    }

    static int log(int value) {
        return LOG[value];
    }

    /** The products of {@code factor} with 0 to 255. */
    static byte[] productsOf(int factor) {
        return PRODUCTS[factor];
    }
}
