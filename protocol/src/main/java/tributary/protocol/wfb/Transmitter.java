package tributary.protocol.wfb;

import static tributary.protocol.wfb.Packets.FRAGMENT_HEADER_BYTES;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import tributary.fec.Position;
import tributary.fec.ReedSolomon;
import tributary.fec.Window;

/**
 * Turns payloads into WFB-ng packets under one stream key, as {@code wfb_tx} does. A change of FEC or a reboot is a new
 * transmitter. An instance serves one thread.
 */
public final class Transmitter {
    /** Takes each packet, whose array is valid only during the call. */
    public interface Air {
        void send(byte[] packet, int length);
    }

    private final Air air;
    private final int k;
    private final byte[] announcement;
    private final PacketCipher cipher;
    private final ReedSolomon code;
    private final byte[][] fragments;
    private final byte[] packet = new byte[Packets.MAX_BYTES];
    private long block;
    private int index;
    private int longest;

    /** Makes a transmitter with a new key. Outside simulations, {@code random} must be a secure one. */
    public Transmitter(DroneKey key, long epoch, int channelId, int k, int n, RandomGenerator random, Air air) {
        this.code = new ReedSolomon(k, n);
        Announcement session = Announcement.fresh(epoch, channelId, k, n, random);
        this.air = air;
        this.k = k;
        this.announcement = session.seal(key, random);
        this.cipher = session.cipher();
        this.fragments = new byte[n][Window.MAX_FRAGMENT_BYTES];
    }

    /** Sends the announcement. Call it before the first payload, and then about once a second. */
    public void announce() {
        System.arraycopy(announcement, 0, packet, 0, announcement.length);
        air.send(packet, announcement.length);
    }

    /** Sends a payload, and its block's parity if it is the last of k. */
    public void send(byte[] payload, int offset, int length) {
        if (length < 0 || length > Packets.MAX_PAYLOAD_BYTES) {
            throw new IllegalArgumentException(
                    "a payload has " + Packets.MAX_PAYLOAD_BYTES + " bytes at most, not " + length);
        }
        System.arraycopy(payload, offset, fragments[index], FRAGMENT_HEADER_BYTES, length);
        sendData((byte) 0, length);
    }

    /** Fills up a block that has been begun, so that its parity goes out without waiting for more payloads. */
    public void closeBlock() {
        while (index > 0) {
            sendData(Packets.FILLER_FLAG, 0);
        }
    }

    private void sendData(byte flags, int size) {
        byte[] fragment = fragments[index];
        int length = FRAGMENT_HEADER_BYTES + size;
        fragment[0] = flags;
        fragment[1] = (byte) (size >> 8);
        fragment[2] = (byte) size;
        Arrays.fill(fragment, length, fragment.length, (byte) 0);
        longest = Math.max(longest, length);
        sendNext(length);
        if (index == k) {
            code.encode(fragments, longest);
            while (index < fragments.length) {
                sendNext(longest);
            }
            block++;
            index = 0;
            longest = 0;
        }
    }

    private void sendNext(int length) {
        air.send(packet, cipher.seal(Position.of(block, index), fragments[index], length, packet));
        index++;
    }
}
