package tributary.protocol.wfb;

import java.util.Optional;
import org.bouncycastle.math.ec.rfc7748.X25519;

/** NaCl's {@code crypto_box} between two fixed keys, with the tag before the ciphertext. */
final class Box {
    static final int KEY_BYTES = 32;
    static final int NONCE_BYTES = 24;
    static final int TAG_BYTES = 16;
    static final String UNUSABLE_KEY = "its second half is not a usable public key";

    sealed interface Implementation permits SodiumBox, PortableBox {
        byte[] seal(byte[] nonce, byte[] plain);

        Optional<byte[]> open(byte[] nonce, byte[] buffer, int offset, int length);
    }

    private final Implementation implementation;

    /** Throws an {@link IllegalArgumentException} for a public key that gives no secret. */
    Box(byte[] secretKey, byte[] publicKey) {
        implementation = SodiumCipher.isAvailable()
                ? new SodiumBox(secretKey, publicKey)
                : new PortableBox(secretKey, publicKey);
    }

    static boolean isUsablePublicKey(byte[] publicKey) {
        try {
            var unused = new Box(new byte[KEY_BYTES], publicKey);
            return true;
        } catch (IllegalArgumentException unusable) {
            return false;
        }
    }

    static byte[] publicKeyOf(byte[] secretKey) {
        byte[] publicKey = new byte[KEY_BYTES];
        if (SodiumCipher.isAvailable()) {
            SodiumCipher.Sodium.crypto_scalarmult_base(publicKey, secretKey);
        } else {
            X25519.scalarMultBase(secretKey, 0, publicKey, 0);
        }
        return publicKey;
    }

    byte[] seal(byte[] nonce, byte[] plain) {
        return implementation.seal(nonce, plain);
    }

    Optional<byte[]> open(byte[] nonce, byte[] buffer, int offset, int length) {
        return implementation.open(nonce, buffer, offset, length);
    }
}
