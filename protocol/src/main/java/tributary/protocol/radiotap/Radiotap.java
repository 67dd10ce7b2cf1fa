package tributary.protocol.radiotap;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads the header that a monitor interface puts before each frame. One instance reads many, allocating nothing. */
public final class Radiotap {
    /** The noise of an antenna whose driver reports none. */
    public static final int UNKNOWN_NOISE = Byte.MAX_VALUE;

    private static final int FLAGS = 1;
    private static final int CHANNEL = 3;
    private static final int SIGNAL = 5;
    private static final int NOISE = 6;
    private static final int ANTENNA = 11;
    private static final int TX_FLAGS = 15;
    private static final int MCS = 19;
    private static final int VHT = 21;
    private static final int FIELD_BITS = (1 << 29) - 1;
    private static final int RESTART = 1 << 29;
    private static final int VENDOR = 1 << 30;
    private static final int MORE = 1 << 31;

    // Of each field, by its bit, as radiotap.org defines them.
    private static final int[] SIZES = {
        8, 1, 1, 4, 2, 1, 1, 2, 2, 2, 1, 1, 1, 1, 2, 2, 1, 1, 8, 3, 8, 12, 12, 12, 12, 6, 1, 4
    };
    private static final int[] ALIGNMENTS = {
        8, 1, 1, 2, 2, 1, 1, 2, 2, 2, 1, 1, 1, 1, 2, 2, 1, 1, 4, 1, 4, 2, 8, 2, 2, 2, 1, 2
    };

    private static final int MIN_BYTES = 8;
    private static final int MAX_ANTENNAS = 8;
    private static final int ABSENT = Integer.MIN_VALUE;

    private final int[] antennas = new int[MAX_ANTENNAS];
    private final int[] signals = new int[MAX_ANTENNAS];
    private final int[] noises = new int[MAX_ANTENNAS];
    private int antennaCount;
    private int length;
    private int flags;
    private boolean transmitted;
    private int mhz;
    private int mcs;
    private int bandwidthMhz;

    // Drivers restart the field numbers once per antenna; these belong to the run of fields being read.
    private int antenna;
    private int signal;
    private int noise;
    private int overallSignal;
    private int overallNoise;

    /** Makes a header with a frequency and one antenna's signal. */
    public static byte[] header(int mhz, int signalDbm) {
        ByteBuffer out = ByteBuffer.allocate(14).order(ByteOrder.LITTLE_ENDIAN);
        out.putShort((short) 0).putShort((short) out.capacity()).putInt(1 << CHANNEL | 1 << SIGNAL | 1 << ANTENNA);
        return out.putShort((short) mhz)
                .putShort((short) 0)
                .put((byte) signalDbm)
                .array();
    }

    /** Reads the header at the start of {@code frame}, and says whether it is well formed. */
    public boolean read(byte[] frame, int frameLength) {
        if (frameLength < MIN_BYTES || frame[0] != 0) {
            return false;
        }
        length = u16(frame, 2);
        if (length < MIN_BYTES || length > frameLength) {
            return false;
        }
        int fieldsAt = MIN_BYTES;
        while ((word(frame, fieldsAt - 4) & MORE) != 0) {
            fieldsAt += 4;
            if (fieldsAt > length) {
                return false;
            }
        }
        antennaCount = flags = mhz = mcs = 0;
        bandwidthMhz = 20;
        transmitted = false;
        antenna = signal = overallSignal = ABSENT;
        noise = overallNoise = UNKNOWN_NOISE;
        boolean wellFormed = readFields(frame, fieldsAt);
        endAntenna();
        if (antennaCount == 0 && overallSignal != ABSENT) {
            addAntenna(0, overallSignal, overallNoise);
        }
        return wellFormed;
    }

    /** Stops at the first field of unknown size: nothing after it can be found, but the frame still can. */
    private boolean readFields(byte[] frame, int fieldsAt) {
        int at = fieldsAt;
        int firstField = 0;
        for (int wordAt = 4; wordAt < fieldsAt; wordAt += 4) {
            int word = word(frame, wordAt);
            for (int bits = word & FIELD_BITS; bits != 0; bits &= bits - 1) {
                int field = firstField + Integer.numberOfTrailingZeros(bits);
                if (field >= SIZES.length) {
                    return true;
                }
                at = (at + ALIGNMENTS[field] - 1) & -ALIGNMENTS[field];
                if (at + SIZES[field] > length) {
                    return false;
                }
                readField(field, frame, at);
                at += SIZES[field];
            }
            if ((word & VENDOR) != 0) {
                return true;
            }
            firstField += Integer.SIZE;
            if ((word & RESTART) != 0) {
                endAntenna();
                firstField = 0;
            }
        }
        return true;
    }

    private void readField(int field, byte[] frame, int at) {
        switch (field) {
            case FLAGS -> flags |= frame[at];
            case CHANNEL -> mhz = u16(frame, at);
            case SIGNAL -> signal = frame[at];
            case NOISE -> noise = frame[at];
            case ANTENNA -> antenna = frame[at] & 0xff;
            case TX_FLAGS -> transmitted = true;
            case MCS -> {
                bandwidthMhz = (frame[at] & 0x01) != 0 && (frame[at + 1] & 0x03) == 1 ? 40 : 20;
                mcs = (frame[at] & 0x02) != 0 ? frame[at + 2] & 0x7f : 0;
            }
            case VHT -> {
                int width = (frame[at] & 0x40) != 0 ? frame[at + 3] & 0x1f : 0;
                bandwidthMhz = width == 0 ? 20 : width <= 3 ? 40 : width <= 10 ? 80 : 160;
                mcs = (frame[at + 4] & 0xf0) >> 4;
            }
            default -> {}
        }
    }

    private void endAntenna() {
        if (signal != ABSENT && antenna != ABSENT) {
            addAntenna(antenna, signal, noise);
        } else if (signal != ABSENT) {
            overallSignal = signal;
            overallNoise = noise;
        }
        antenna = signal = ABSENT;
        noise = UNKNOWN_NOISE;
    }

    private void addAntenna(int number, int signalDbm, int noiseDbm) {
        if (antennaCount < MAX_ANTENNAS) {
            antennas[antennaCount] = number;
            signals[antennaCount] = signalDbm;
            noises[antennaCount++] = noiseDbm;
        }
    }

    /** The header's own length, which is where the 802.11 frame begins. */
    public int length() {
        return length;
    }

    public boolean endsWithChecksum() {
        return (flags & 0x10) != 0;
    }

    public boolean hasBadChecksum() {
        return (flags & 0x40) != 0;
    }

    /** Whether this host sent the frame. */
    public boolean wasTransmitted() {
        return transmitted;
    }

    /** The frequency; 0 when not given. */
    public int mhz() {
        return mhz;
    }

    public int mcs() {
        return mcs;
    }

    public int bandwidthMhz() {
        return bandwidthMhz;
    }

    /** How many antennas have a signal. A signal with no antenna number counts as antenna 0, if there is no other. */
    public int antennaCount() {
        return antennaCount;
    }

    public int antenna(int slot) {
        return antennas[slot];
    }

    public int signalDbm(int slot) {
        return signals[slot];
    }

    public int noiseDbm(int slot) {
        return noises[slot];
    }

    private static int u16(byte[] frame, int at) {
        return (frame[at] & 0xff) | (frame[at + 1] & 0xff) << 8;
    }

    private static int word(byte[] frame, int at) {
        return u16(frame, at) | u16(frame, at + 2) << 16;
    }
}
