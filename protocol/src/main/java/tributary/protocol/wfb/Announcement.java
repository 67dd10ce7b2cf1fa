package tributary.protocol.wfb;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * What a transmitter announces about once a second: the key and the code of the data packets that follow.
 *
 * @param epoch unsigned
 * @param streamKeyHex the 32 bytes that encrypt the data packets
 */
public record Announcement(long epoch, int channelId, int fecType, int k, int n, String streamKeyHex) {
    /** The only FEC type there is. */
    public static final int REED_SOLOMON = 1;

    private static final int KEY_BYTES = 32;
    private static final int PLAIN_BYTES = 15 + KEY_BYTES;
    private static final int BOX_OFFSET = 1 + Box.NONCE_BYTES;
    static final int MIN_PACKET_BYTES = BOX_OFFSET + Box.TAG_BYTES + PLAIN_BYTES;

    /** Makes an announcement with a new stream key. Outside simulations, {@code random} must be a secure one. */
    public static Announcement fresh(long epoch, int channelId, int k, int n, RandomGenerator random) {
        byte[] key = new byte[KEY_BYTES];
        random.nextBytes(key);
        return new Announcement(
                epoch, channelId, REED_SOLOMON, k, n, HexFormat.of().formatHex(key));
    }

    /** Opens a packet; empty when it is no announcement, or was not sealed for this key. Optional tags are ignored. */
    public static Optional<Announcement> open(GroundKey key, byte[] buffer, int offset, int length) {
        if (!Packets.isAnnouncement(buffer, offset, length)) {
            return Optional.empty();
        }
        byte[] nonce = Arrays.copyOfRange(buffer, offset + 1, offset + BOX_OFFSET);
        return key.box
                .open(nonce, buffer, offset + BOX_OFFSET, length - BOX_OFFSET)
                .map(Announcement::parse);
    }

    private static Announcement parse(byte[] plain) {
        ByteBuffer in = ByteBuffer.wrap(plain);
        String key = HexFormat.of().formatHex(plain, PLAIN_BYTES - KEY_BYTES, PLAIN_BYTES);
        return new Announcement(in.getLong(), in.getInt(), in.get() & 0xff, in.get() & 0xff, in.get() & 0xff, key);
    }

    /** Makes the packet, under a nonce from {@code random}. */
    public byte[] seal(DroneKey key, RandomGenerator random) {
        byte[] nonce = new byte[Box.NONCE_BYTES];
        random.nextBytes(nonce);
        ByteBuffer plain = ByteBuffer.allocate(PLAIN_BYTES).putLong(epoch).putInt(channelId);
        plain.put((byte) fecType).put((byte) k).put((byte) n).put(HexFormat.of().parseHex(streamKeyHex));
        return ByteBuffer.allocate(MIN_PACKET_BYTES)
                .put(Packets.ANNOUNCEMENT)
                .put(nonce)
                .put(key.box.seal(nonce, plain.array()))
                .array();
    }

    /** Whether the FEC type is known and {@code 1 <= k <= n}. A receiver must refuse the others. */
    public boolean hasUsableCode() {
        return fecType == REED_SOLOMON && k >= 1 && k <= n;
    }

    /** Makes a cipher for this announcement's data packets. */
    public PacketCipher cipher() {
        byte[] key = HexFormat.of().parseHex(streamKeyHex);
        return SodiumCipher.isAvailable() ? new SodiumCipher(key) : new PortableCipher(key);
    }

    @Override
    public String toString() {
        return "epoch " + Long.toUnsignedString(epoch) + ", " + ChannelId.describe(channelId) + ", FEC " + k + "/" + n;
    }
}
