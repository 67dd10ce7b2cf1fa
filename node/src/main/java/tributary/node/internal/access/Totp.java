package tributary.node.internal.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.util.encoders.Base32;
import tributary.node.internal.access.User.SecondFactor;
import tributary.node.internal.api.ApiException;

/** Time-based codes (RFC 6238: SHA-1, six digits, 30 s), and the recovery codes that work without a clock. */
final class Totp {
    private static final long STEP_MS = 30_000;
    private static final int STEPS_OF_DRIFT = 1;

    private Totp() {}

    static String newSecret() {
        return Base32.toBase32String(Secrets.bytes(20));
    }

    /** What an authenticator app reads. */
    static String uri(String secret, String account) {
        return "otpauth://totp/Tributary:" + URLEncoder.encode(account, UTF_8) + "?secret=" + secret
                + "&issuer=Tributary";
    }

    static String code(String secret, long wallMs) {
        try {
            Mac mac = Mac.getInstance("HmacSHA1");
            mac.init(new SecretKeySpec(Base32.decode(secret), "HmacSHA1"));
            byte[] hash = mac.doFinal(
                    ByteBuffer.allocate(Long.BYTES).putLong(wallMs / STEP_MS).array());
            int number = ByteBuffer.wrap(hash).getInt(hash[hash.length - 1] & 0xF) & Integer.MAX_VALUE;
            return String.format(Locale.ROOT, "%06d", number % 1_000_000);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Gives the factor with that code used up, or throws with the likeliest reason why the code is wrong. */
    static SecondFactor spend(SecondFactor factor, String code, long wallMs, Optional<Long> clientTimeMs) {
        String recoveryHash = Secrets.hashTyped(code);
        List<String> unused = factor.recoveryHashes().stream()
                .filter(hash -> !Secrets.same(hash, recoveryHash))
                .toList();
        if (unused.size() < factor.recoveryHashes().size()) {
            return new SecondFactor(factor.secret(), factor.lastStep(), unused);
        }
        long now = wallMs / STEP_MS;
        for (long step = now - STEPS_OF_DRIFT; step <= now + STEPS_OF_DRIFT; step++) {
            if (Secrets.same(code(factor.secret(), step * STEP_MS), code.replaceAll("\\s", ""))) {
                // Not every step up to the last: one code used while the clock ran years ahead would bar all others.
                if (step <= factor.lastStep() && factor.lastStep() - step <= 2 * STEPS_OF_DRIFT) {
                    throw new ApiException(401, "E_BAD_CREDENTIALS", "that code has been used; wait for the next one");
                }
                return new SecondFactor(factor.secret(), step, unused);
            }
        }
        throw wrongCode(factor, wallMs, clientTimeMs);
    }

    /** Searching other times for the code would tell a guesser which codes are good. */
    private static ApiException wrongCode(SecondFactor factor, long wallMs, Optional<Long> clientTimeMs) {
        String reads =
                "the device's clock reads " + Instant.ofEpochMilli(wallMs).truncatedTo(ChronoUnit.SECONDS);
        boolean clockIsOff = clientTimeMs
                .map(clientMs -> Math.abs((double) clientMs - (double) wallMs) > STEP_MS * STEPS_OF_DRIFT)
                .orElse(wallMs / STEP_MS < factor.lastStep() - STEPS_OF_DRIFT);
        return clockIsOff
                ? new ApiException(
                        401,
                        "E_TOTP_CLOCK",
                        reads + ", which is not your time, so no code can match;"
                                + " set the clock, or use a recovery code")
                : new ApiException(401, "E_BAD_CREDENTIALS", "the code is wrong (" + reads + ")");
    }
}
