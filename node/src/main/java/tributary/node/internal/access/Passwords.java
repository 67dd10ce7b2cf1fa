package tributary.node.internal.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.text.Normalizer;
import java.time.Duration;
import java.util.Base64;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator.FixedBlockPool;
import org.bouncycastle.crypto.params.Argon2Parameters;
import tributary.node.internal.api.ApiException;

/** Argon2id, one hash at a time, so that guessing can take neither the video's cores nor its memory. */
final class Passwords implements AutoCloseable {
    static final int MAX_WAITING_STRANGERS = 4;

    private static final int MAX_WAITING = 16;
    // The leanest of OWASP's equally strong settings.
    private static final int MEMORY_KB = 7168;
    private static final int PASSES = 5;
    private static final int HASH_BYTES = 32;
    private static final int REST_PER_WRONG_GUESS = 3;
    private static final Pattern STORED =
            Pattern.compile("\\$argon2id\\$v=19\\$m=([0-9]+),t=([0-9]+),p=1\\$([^$]+)\\$([^$]+)");

    private final ThreadPoolExecutor worker = new ThreadPoolExecutor(
            0, 1, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), work -> new Thread(work, "passwords"));
    // Fresh memory for each hash would make the collector stop the video.
    private final FixedBlockPool memory = new FixedBlockPool(MEMORY_KB + 4);
    private volatile long restUntilNs = System.nanoTime();

    /** In the PHC string format, which carries its own settings. */
    CompletionStage<String> hash(String password) {
        int length = password.codePointCount(0, password.length());
        if (length < 8 || length > 256) {
            throw ApiException.badRequest("a password has 8 to 256 characters");
        }
        return submit(true, () -> {
            byte[] salt = Secrets.bytes(16);
            Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
            return "$argon2id$v=19$m=" + MEMORY_KB + ",t=" + PASSES + ",p=1$" + base64.encodeToString(salt) + "$"
                    + base64.encodeToString(derive(password, salt, MEMORY_KB, PASSES));
        });
    }

    /** Takes as long without a stored hash as with one. Part of the queue is kept for {@code known} callers. */
    CompletionStage<Boolean> matches(String password, Optional<String> stored, boolean known) {
        return submit(known, () -> {
            long startNs = System.nanoTime();
            boolean matches = compare(password, stored.orElse(""));
            if (!matches) {
                restUntilNs = System.nanoTime() + REST_PER_WRONG_GUESS * (System.nanoTime() - startNs);
            }
            return matches;
        });
    }

    @Override
    public void close() {
        worker.shutdownNow();
    }

    private synchronized <T> CompletionStage<T> submit(boolean known, Supplier<T> work) {
        if (worker.getQueue().size() >= (known ? MAX_WAITING : MAX_WAITING_STRANGERS)) {
            throw ApiException.tooManyRequests("too many passwords are waiting to be checked", Duration.ofSeconds(1));
        }
        return CompletableFuture.supplyAsync(
                () -> {
                    while (restUntilNs - System.nanoTime() > 0 && !worker.isShutdown()) {
                        LockSupport.parkNanos(restUntilNs - System.nanoTime());
                    }
                    return work.get();
                },
                worker);
    }

    private boolean compare(String password, String stored) {
        Matcher parts = STORED.matcher(stored);
        if (!parts.matches()) {
            derive(password, new byte[16], MEMORY_KB, PASSES);
            return false;
        }
        Base64.Decoder base64 = Base64.getDecoder();
        byte[] derived = derive(
                password,
                base64.decode(parts.group(3)),
                Integer.parseInt(parts.group(1)),
                Integer.parseInt(parts.group(2)));
        return MessageDigest.isEqual(derived, base64.decode(parts.group(4)));
    }

    private byte[] derive(String password, byte[] salt, int memoryKb, int passes) {
        Argon2BytesGenerator argon2 = new Argon2BytesGenerator();
        argon2.init(new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
                .withVersion(Argon2Parameters.ARGON2_VERSION_13)
                .withSalt(salt)
                .withMemoryAsKB(memoryKb)
                .withIterations(passes)
                .withParallelism(1)
                .withBlockPool(memory)
                .build());
        byte[] hash = new byte[HASH_BYTES];
        // Keyboards differ in how they compose an accent.
        argon2.generateBytes(
                Normalizer.normalize(password, Normalizer.Form.NFKC).getBytes(UTF_8), hash);
        return hash;
    }
}
