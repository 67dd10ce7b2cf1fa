package tributary.protocol.internal.carrier;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.params.HKDFParameters;
import tributary.protocol.wfb.Announcement;
import tributary.protocol.wfb.PacketCipher;

/**
 * A mesh's key. Each run of each node derives a key of its own from it, under a random salt and the adapter's MAC, and
 * counts its frames from 1. So no nonce depends on a clock or on the disk, and a cloned SD card repeats none.
 */
public final class CarrierKey {
    private static final int KEY_BYTES = 32;
    private static final String LABEL = "tributary-raw-1 ";

    /** Of the open network on which nodes pair. It is no secret, and protects nothing. */
    public static final CarrierKey PAIRING = new CarrierKey("ados-pair", "00".repeat(KEY_BYTES));

    private final byte[] secret;
    private final byte[] info;
    private final int networkId;

    public CarrierKey(String meshId, String secretHex) {
        secret = HexFormat.of().parseHex(secretHex);
        if (secret.length != KEY_BYTES) {
            throw new IllegalArgumentException("a mesh key has " + KEY_BYTES + " bytes, not " + secret.length);
        }
        info = (LABEL + meshId).getBytes(UTF_8);
        var digest = new SHA256Digest();
        byte[] hash = new byte[digest.getDigestSize()];
        digest.update(info, 0, info.length);
        digest.doFinal(hash, 0);
        networkId = ByteBuffer.wrap(hash).getInt();
    }

    /** Tells meshes on one channel apart. It depends on the mesh id alone, so that a wrong key can be named as such. */
    public int networkId() {
        return networkId;
    }

    /** Begins a run. Outside simulations, {@code random} must be a secure one. */
    public CarrierSession newSession(long mac, RandomGenerator random) {
        long saltHead = random.nextLong();
        int saltTail = random.nextInt();
        ByteBuffer derived = derive(mac, saltHead, saltTail);
        return new CarrierSession(networkId, mac, saltHead, saltTail, derived.getInt(KEY_BYTES), cipher(derived));
    }

    /** The session of the frame's sender; empty if it is under another key. The frame may still be forged. */
    public Optional<CarrierSession> sessionOf(CarrierFrame frame) {
        ByteBuffer derived = derive(frame.mac(), frame.saltHead(), frame.saltTail());
        return derived.getInt(KEY_BYTES) == frame.keyCheck()
                ? Optional.of(new CarrierSession(
                        networkId, frame.mac(), frame.saltHead(), frame.saltTail(), frame.keyCheck(), cipher(derived)))
                : Optional.empty();
    }

    /** The session's key, and then its check value. */
    private ByteBuffer derive(long mac, long saltHead, int saltTail) {
        ByteBuffer salt = ByteBuffer.allocate(CarrierFrame.MAC_BYTES + Long.BYTES + Integer.BYTES);
        CarrierFrame.putMac(salt, mac).putLong(saltHead).putInt(saltTail);
        var hkdf = new HKDFBytesGenerator(new SHA256Digest());
        hkdf.init(new HKDFParameters(secret, salt.array(), info));
        byte[] derived = new byte[KEY_BYTES + Integer.BYTES];
        hkdf.generateBytes(derived, 0, derived.length);
        return ByteBuffer.wrap(derived);
    }

    /** The cipher is that of WFB-ng's data packets, which an announcement gives for any key. */
    private static PacketCipher cipher(ByteBuffer derived) {
        String keyHex = HexFormat.of().formatHex(derived.array(), 0, KEY_BYTES);
        return new Announcement(0, 0, Announcement.REED_SOLOMON, 1, 1, keyHex).cipher();
    }
}
