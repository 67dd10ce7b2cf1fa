package tributary.protocol.internal.pairing;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import org.bouncycastle.crypto.digests.SHA256Digest;

/** The public half of an X25519 key, in lower-case hex. */
public record PublicPairingKey(String hex) {
    static final int BYTES = 32;

    /** Crockford's base 32: no I, L, O or U to misread. */
    private static final String DIGITS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

    static Optional<PublicPairingKey> parse(String hex) {
        return PairingJson.HEX_32_BYTES.matcher(hex).matches()
                ? Optional.of(new PublicPairingKey(hex.toLowerCase(Locale.ROOT)))
                : Optional.empty();
    }

    byte[] bytes() {
        return HexFormat.of().parseHex(hex);
    }

    /** The first 60 bits of the key's SHA-256, as {@code XXXX-XXXX-XXXX}. */
    public String fingerprint() {
        var sha256 = new SHA256Digest();
        byte[] digest = new byte[sha256.getDigestSize()];
        sha256.update(bytes(), 0, BYTES);
        sha256.doFinal(digest, 0);
        long bits = ByteBuffer.wrap(digest).getLong();
        var text = new StringBuilder();
        for (int i = 0; i < 12; i++) {
            if (i > 0 && i % 4 == 0) {
                text.append('-');
            }
            text.append(DIGITS.charAt((int) (bits >>> (59 - 5 * i)) & 31));
        }
        return text.toString();
    }

    /** Whether a person typed this key's fingerprint, in either letter case and with or without the dashes. */
    public boolean hasFingerprint(String typed) {
        return fingerprint().replace("-", "").equalsIgnoreCase(typed.replaceAll("[-\\s]", ""));
    }
}
