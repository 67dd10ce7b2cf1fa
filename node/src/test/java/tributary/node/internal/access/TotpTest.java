package tributary.node.internal.access;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import org.bouncycastle.util.encoders.Base32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tributary.node.internal.access.User.SecondFactor;

class TotpTest {
    private static final String SECRET = Base32.toBase32String("12345678901234567890".getBytes(US_ASCII));
    private static final long NOW_MS = 1_800_000_000_000L;
    private static final long YEAR_MS = 365L * 24 * 3600 * 1000;

    private final SecondFactor fresh = new SecondFactor(SECRET, 0, List.of(Secrets.hashTyped("AB10-CD10")));

    @ParameterizedTest
    @CsvSource({"59, 287082", "1111111109, 081804", "1234567890, 005924", "20000000000, 353130"})
    void agreesWithTheVectorsOfRfc6238(long seconds, String code) {
        assertThat(Totp.code(SECRET, seconds * 1000)).isEqualTo(code);
    }

    @Test
    void takesTheNeighbouringCodesOnceEach() {
        SecondFactor used = spend(fresh, Totp.code(SECRET, NOW_MS - 30_000), NOW_MS);

        assertThatThrownBy(() -> spend(used, Totp.code(SECRET, NOW_MS - 30_000), NOW_MS))
                .hasMessageContaining("has been used");
        assertThatThrownBy(() -> spend(used, Totp.code(SECRET, NOW_MS + 60_000), NOW_MS))
                .hasMessageContaining("is wrong");
        assertThat(spend(used, Totp.code(SECRET, NOW_MS), NOW_MS).lastStep()).isEqualTo(used.lastStep() + 1);
    }

    @Test
    void blamesTheClockWhenItDisagreesWithTheClientOrHasGoneBack() {
        String code = Totp.code(SECRET, NOW_MS);
        SecondFactor used = spend(fresh, code, NOW_MS);

        assertThatThrownBy(() -> Totp.spend(fresh, code, NOW_MS + YEAR_MS, Optional.of(NOW_MS)))
                .hasMessageContainingAll("clock reads 2028-01-15", "recovery code");
        assertThatThrownBy(() -> spend(used, code, 0)).hasMessageContainingAll("clock reads 1970", "recovery code");
    }

    @Test
    void aCodeUsedWhileTheClockRanAheadBarsNoLaterOne() {
        SecondFactor used = spend(fresh, Totp.code(SECRET, NOW_MS + YEAR_MS), NOW_MS + YEAR_MS);

        assertThat(spend(used, Totp.code(SECRET, NOW_MS), NOW_MS).lastStep()).isEqualTo(NOW_MS / 30_000);
    }

    @Test
    void aRecoveryCodeWorksOnceHoweverItIsTypedAndWhateverTheTime() {
        SecondFactor used = spend(fresh, "ablo cdIO", 0);

        assertThatThrownBy(() -> spend(used, "AB10-CD10", 0)).hasMessageContaining("is wrong");
    }

    private static SecondFactor spend(SecondFactor factor, String code, long wallMs) {
        return Totp.spend(factor, code, wallMs, Optional.empty());
    }
}
