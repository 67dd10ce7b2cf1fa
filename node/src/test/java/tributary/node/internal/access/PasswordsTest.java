package tributary.node.internal.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PasswordsTest {
    @AutoClose
    private final Passwords passwords = new Passwords();

    @Test
    void readsTheHashOfTheReferenceImplementation() {
        // printf 'correct horse' | argon2 somesaltsomesalt -id -t 5 -k 7168 -p 1 -e
        String reference =
                "$argon2id$v=19$m=7168,t=5,p=1$c29tZXNhbHRzb21lc2FsdA$Ab6+sBE+Tsn+6D2ktLNSwf7zGnZPIzn8umPKJj3WcwM";

        assertThat(matches("correct horse", reference)).isTrue();
        assertThat(matches("correct horsf", reference)).isFalse();
    }

    @Test
    void anAccentMatchesHoweverItWasComposed() {
        String hash = passwords.hash("caf\u00e9 au lait").toCompletableFuture().join();

        assertThat(hash).startsWith("$argon2id$v=19$m=7168,t=5,p=1$");
        assertThat(matches("cafe\u0301 au lait", hash)).isTrue();
    }

    @Test
    void strangersCannotFillTheQueue() {
        assertThatThrownBy(() -> {
                    for (int i = 0; i < 1000; i++) {
                        passwords.matches("guess", Optional.empty(), false);
                    }
                })
                .hasMessageContaining("too many passwords");

        assertThatNoException().isThrownBy(() -> passwords.matches("known caller", Optional.empty(), true));
    }

    private boolean matches(String password, String hash) {
        return passwords
                .matches(password, Optional.of(hash), true)
                .toCompletableFuture()
                .join();
    }
}
