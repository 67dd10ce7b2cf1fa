package tributary.node.internal.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.uuid.Generators;
import com.fasterxml.uuid.NoArgGenerator;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Locale;
import tributary.node.internal.api.Digests;

/** Makes and compares random secrets and ids. */
final class Secrets {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final NoArgGenerator UUID_V7 = Generators.timeBasedEpochRandomGenerator(RANDOM);
    /** Crockford's base 32, which has no letters that look like digits. */
    private static final String READABLE = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

    private Secrets() {}

    static String newId() {
        return UUID_V7.generate().toString();
    }

    static byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        RANDOM.nextBytes(bytes);
        return bytes;
    }

    /** 256 bits, so that a fast hash is enough to store it. */
    static String token() {
        return HexFormat.of().formatHex(bytes(32));
    }

    /** For a person to type: groups of four characters, 20 bits each. */
    static String code(int groups) {
        StringBuilder code = new StringBuilder();
        for (int i = 0; i < groups * 4; i++) {
            code.append(i > 0 && i % 4 == 0 ? "-" : "").append(READABLE.charAt(RANDOM.nextInt(READABLE.length())));
        }
        return code.toString();
    }

    static String hash(String token) {
        return Digests.sha256(token.getBytes(UTF_8));
    }

    /** The same for every way that a person might type the code. */
    static String hashTyped(String code) {
        return hash(code.toUpperCase(Locale.ROOT)
                .replaceAll("[\\s-]", "")
                .replace('O', '0')
                .replaceAll("[IL]", "1"));
    }

    static boolean same(String a, String b) {
        return MessageDigest.isEqual(a.getBytes(UTF_8), b.getBytes(UTF_8));
    }
}
