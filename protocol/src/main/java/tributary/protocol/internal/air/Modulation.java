package tributary.protocol.internal.air;

import java.nio.ByteBuffer;

/**
 * How an adapter is to send a frame: one spatial stream of 802.11n.
 *
 * @param mcs from 0, which reaches furthest, to 7, which takes the least airtime
 * @param widthMhz 20 or 40
 */
public record Modulation(int mcs, int widthMhz, boolean shortGuardInterval, boolean stbc, boolean ldpc) {
    public static final int MAX_MCS = 7;
    public static final int RADIOTAP_BYTES = 13;

    /** Version, padding, length, the present bits for TX flags and MCS, "no ACK", and which MCS flags are given. */
    private static final byte[] RADIOTAP_START = {0, 0, RADIOTAP_BYTES, 0, 0, (byte) 0x80, 0x08, 0, 0x08, 0, 0x37};

    private static final int WIDE = 0x01;
    private static final int SHORT_GUARD_INTERVAL = 0x04;
    private static final int LDPC = 0x10;
    private static final int STBC = 0x20;

    private static final int[] BITS_PER_SYMBOL_20_MHZ = {26, 52, 78, 104, 156, 208, 234, 260};
    private static final int[] BITS_PER_SYMBOL_40_MHZ = {54, 108, 162, 216, 324, 432, 486, 540};

    /** DIFS and the mean back-off, in which nobody else can send either, and the preamble. */
    private static final long OVERHEAD_NS = 34_000 + 68_000 + 40_000;

    /** The service field, the checksum and the tail. */
    private static final int OVERHEAD_BITS = 16 + 32 + 6;

    public Modulation {
        if (mcs < 0 || mcs > MAX_MCS) {
            throw new IllegalArgumentException("MCS " + mcs + " is outside 0 to " + MAX_MCS);
        }
        if (widthMhz != 20 && widthMhz != 40) {
            throw new IllegalArgumentException("the width is 20 or 40 MHz, not " + widthMhz);
        }
    }

    /** Writes the radiotap header that asks for it. */
    public void writeRadiotap(ByteBuffer out) {
        write(out.put(RADIOTAP_START));
    }

    /** Writes the two bytes that end the radiotap header: the flags and the MCS. */
    public void write(ByteBuffer out) {
        int flags = (widthMhz == 40 ? WIDE : 0)
                | (shortGuardInterval ? SHORT_GUARD_INTERVAL : 0)
                | (ldpc ? LDPC : 0)
                | (stbc ? STBC : 0);
        out.put((byte) flags).put((byte) mcs);
    }

    /** Reads what {@link #write} wrote, or throws an {@link IllegalArgumentException}. */
    public static Modulation read(ByteBuffer in) {
        int flags = in.get();
        return new Modulation(
                in.get(),
                (flags & WIDE) != 0 ? 40 : 20,
                (flags & SHORT_GUARD_INTERVAL) != 0,
                (flags & STBC) != 0,
                (flags & LDPC) != 0);
    }

    /** How long an 802.11 frame of this length keeps the channel busy. */
    public long airtimeNs(int frameBytes) {
        int bitsPerSymbol = (widthMhz == 40 ? BITS_PER_SYMBOL_40_MHZ : BITS_PER_SYMBOL_20_MHZ)[mcs];
        long symbols = (8L * frameBytes + OVERHEAD_BITS + bitsPerSymbol - 1) / bitsPerSymbol;
        return OVERHEAD_NS + symbols * (shortGuardInterval ? 3_600 : 4_000);
    }
}
