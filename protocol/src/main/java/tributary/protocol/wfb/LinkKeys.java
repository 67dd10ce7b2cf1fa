package tributary.protocol.wfb;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Arrays;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;

/** The two key files of one link. */
public record LinkKeys(GroundKey ground, DroneKey drone) {
    private static final int SEED_BYTES = 32;

    /** Makes a random pair. */
    public static LinkKeys generate() {
        byte[] seeds = new byte[2 * SEED_BYTES];
        new SecureRandom().nextBytes(seeds);
        return fromSeeds(seeds);
    }

    /** Derives the pair that {@code wfb_keygen} derives from the same password. Takes 32 MiB while it runs. */
    public static LinkKeys fromPassword(String password) {
        Argon2BytesGenerator argon = new Argon2BytesGenerator();
        argon.init(new Argon2Parameters.Builder(Argon2Parameters.ARGON2_i)
                .withVersion(Argon2Parameters.ARGON2_VERSION_13)
                .withSalt("wifibroadcastkey".getBytes(UTF_8))
                .withIterations(4)
                .withMemoryAsKB(32 * 1024)
                .withParallelism(1)
                .build());
        byte[] seeds = new byte[2 * SEED_BYTES];
        argon.generateBytes(password.getBytes(UTF_8), seeds);
        return fromSeeds(seeds);
    }

    private static LinkKeys fromSeeds(byte[] seeds) {
        byte[] drone = secretFrom(seeds, 0);
        byte[] ground = secretFrom(seeds, SEED_BYTES);
        return new LinkKeys(GroundKey.of(keyFile(ground, drone)), DroneKey.of(keyFile(drone, ground)));
    }

    private static byte[] secretFrom(byte[] seeds, int offset) {
        SHA512Digest sha = new SHA512Digest();
        byte[] digest = new byte[sha.getDigestSize()];
        sha.update(seeds, offset, SEED_BYTES);
        sha.doFinal(digest, 0);
        return Arrays.copyOf(digest, SEED_BYTES);
    }

    private static byte[] keyFile(byte[] ownSecret, byte[] otherSecret) {
        return ByteBuffer.allocate(KeyFile.BYTES)
                .put(ownSecret)
                .put(Box.publicKeyOf(otherSecret))
                .array();
    }
}
