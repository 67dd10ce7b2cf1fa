package tributary.protocol.wfb;

import java.util.Arrays;
import tributary.protocol.radiotap.Radiotap;

/**
 * How a packet was heard: the 17 bytes that a stock forwarder puts before each one. It is mutable, so that one instance
 * serves every packet of a source.
 */
public final class ForwardHeader {
    public static final int BYTES = 17;
    public static final int MAX_ANTENNAS = 4;

    /** The noise of an antenna whose driver reports none. */
    public static final int UNKNOWN_NOISE = Radiotap.UNKNOWN_NOISE;

    private static final int ANTENNAS_AT = 1;
    private static final int SIGNALS_AT = 5;
    private static final int NOISES_AT = 9;
    private static final int MHZ_AT = 13;
    private static final byte UNUSED = (byte) 0xff;

    private final byte[] bytes = new byte[BYTES];

    /** Makes the header of adapter 0, with no antenna. */
    public ForwardHeader() {
        reset(0, 0, 0, 0);
    }

    public void read(byte[] buffer, int offset) {
        System.arraycopy(buffer, offset, bytes, 0, BYTES);
    }

    public void write(byte[] buffer, int offset) {
        System.arraycopy(bytes, 0, buffer, offset, BYTES);
    }

    /** Starts over, with no antenna. */
    public void reset(int adapter, int mhz, int mcs, int bandwidthMhz) {
        bytes[0] = (byte) adapter;
        Arrays.fill(bytes, ANTENNAS_AT, SIGNALS_AT, UNUSED);
        Arrays.fill(bytes, SIGNALS_AT, NOISES_AT, Byte.MIN_VALUE);
        Arrays.fill(bytes, NOISES_AT, MHZ_AT, (byte) UNKNOWN_NOISE);
        bytes[MHZ_AT] = (byte) (mhz >> 8);
        bytes[MHZ_AT + 1] = (byte) mhz;
        bytes[MHZ_AT + 2] = (byte) mcs;
        bytes[MHZ_AT + 3] = (byte) bandwidthMhz;
    }

    /** Adds an antenna, unless there are four already. */
    public void addAntenna(int antenna, int signalDbm, int noiseDbm) {
        int slot = antennaCount();
        if (slot < MAX_ANTENNAS) {
            bytes[ANTENNAS_AT + slot] = (byte) antenna;
            bytes[SIGNALS_AT + slot] = (byte) signalDbm;
            bytes[NOISES_AT + slot] = (byte) noiseDbm;
        }
    }

    public int adapter() {
        return bytes[0] & 0xff;
    }

    public int antennaCount() {
        int count = 0;
        while (count < MAX_ANTENNAS && bytes[ANTENNAS_AT + count] != UNUSED) {
            count++;
        }
        return count;
    }

    public int antenna(int slot) {
        return bytes[ANTENNAS_AT + slot] & 0xff;
    }

    public int signalDbm(int slot) {
        return bytes[SIGNALS_AT + slot];
    }

    public int noiseDbm(int slot) {
        return bytes[NOISES_AT + slot];
    }

    public int mhz() {
        return (bytes[MHZ_AT] & 0xff) << 8 | (bytes[MHZ_AT + 1] & 0xff);
    }

    public int mcs() {
        return bytes[MHZ_AT + 2] & 0xff;
    }

    public int bandwidthMhz() {
        return bytes[MHZ_AT + 3] & 0xff;
    }
}
