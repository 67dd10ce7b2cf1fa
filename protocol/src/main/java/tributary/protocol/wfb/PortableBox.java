package tributary.protocol.wfb;

import static tributary.protocol.wfb.Box.KEY_BYTES;
import static tributary.protocol.wfb.Box.TAG_BYTES;
import static tributary.protocol.wfb.Box.UNUSABLE_KEY;

import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Optional;
import org.bouncycastle.crypto.engines.Salsa20Engine;
import org.bouncycastle.crypto.engines.XSalsa20Engine;
import org.bouncycastle.crypto.macs.Poly1305;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.ParametersWithIV;
import org.bouncycastle.math.ec.rfc7748.X25519;
import org.bouncycastle.util.Pack;

/** The box in BouncyCastle, for where libsodium cannot load. */
final class PortableBox implements Box.Implementation {
    private static final int[] SIGMA = {0x61707865, 0x3320646e, 0x79622d32, 0x6b206574};

    private final KeyParameter key;

    PortableBox(byte[] secretKey, byte[] publicKey) {
        byte[] shared = new byte[KEY_BYTES];
        if (!X25519.calculateAgreement(secretKey, 0, publicKey, 0, shared, 0)) {
            throw new IllegalArgumentException("the key is damaged: " + UNUSABLE_KEY);
        }
        key = new KeyParameter(hsalsa20(shared));
    }

    @Override
    public byte[] seal(byte[] nonce, byte[] plain) {
        XSalsa20Engine stream = stream(nonce);
        Poly1305 mac = macFrom(stream);
        byte[] sealed = new byte[TAG_BYTES + plain.length];
        stream.processBytes(plain, 0, plain.length, sealed, TAG_BYTES);
        mac.update(sealed, TAG_BYTES, plain.length);
        mac.doFinal(sealed, 0);
        return sealed;
    }

    @Override
    public Optional<byte[]> open(byte[] nonce, byte[] buffer, int offset, int length) {
        XSalsa20Engine stream = stream(nonce);
        Poly1305 mac = macFrom(stream);
        byte[] tag = new byte[TAG_BYTES];
        mac.update(buffer, offset + TAG_BYTES, length - TAG_BYTES);
        mac.doFinal(tag, 0);
        if (!MessageDigest.isEqual(tag, Arrays.copyOfRange(buffer, offset, offset + TAG_BYTES))) {
            return Optional.empty();
        }
        byte[] plain = new byte[length - TAG_BYTES];
        stream.processBytes(buffer, offset + TAG_BYTES, plain.length, plain, 0);
        return Optional.of(plain);
    }

    private XSalsa20Engine stream(byte[] nonce) {
        XSalsa20Engine stream = new XSalsa20Engine();
        stream.init(true, new ParametersWithIV(key, nonce));
        return stream;
    }

    private static Poly1305 macFrom(XSalsa20Engine stream) {
        byte[] macKey = new byte[KEY_BYTES];
        stream.processBytes(macKey, 0, KEY_BYTES, macKey, 0);
        Poly1305 mac = new Poly1305();
        mac.init(new KeyParameter(macKey));
        return mac;
    }

    /** HSalsa20 with a zero input: the Salsa20 core without its final addition, of which eight words are kept. */
    private static byte[] hsalsa20(byte[] key) {
        int[] state = new int[16];
        for (int i = 0; i < 4; i++) {
            state[5 * i] = SIGMA[i];
            state[1 + i] = Pack.littleEndianToInt(key, 4 * i);
            state[11 + i] = Pack.littleEndianToInt(key, 16 + 4 * i);
        }
        int[] mixed = new int[16];
        Salsa20Engine.salsaCore(20, state, mixed);
        int[] kept = {0, 5, 10, 15, 6, 7, 8, 9};
        Arrays.setAll(kept, i -> mixed[kept[i]] - state[kept[i]]);
        return Pack.intToLittleEndian(kept);
    }
}
