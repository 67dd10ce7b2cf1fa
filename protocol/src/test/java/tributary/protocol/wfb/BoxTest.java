package tributary.protocol.wfb;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BoxTest {
    @Test
    void eachImplementationOpensWhatTheOtherSealsAndNothingElse() {
        assertThat(SodiumCipher.isAvailable()).isTrue();
        Random random = new Random(1);
        byte[] ours = new byte[Box.KEY_BYTES];
        byte[] theirs = new byte[Box.KEY_BYTES];
        byte[] nonce = new byte[Box.NONCE_BYTES];
        byte[] plain = new byte[47];
        List.of(ours, theirs, nonce, plain).forEach(random::nextBytes);
        Box.Implementation sodium = new SodiumBox(ours, Box.publicKeyOf(theirs));
        Box.Implementation portable = new PortableBox(theirs, Box.publicKeyOf(ours));

        byte[] sealed = sodium.seal(nonce, plain);

        assertThat(sealed).isEqualTo(portable.seal(nonce, plain));
        for (Box.Implementation box : List.of(sodium, portable)) {
            byte[] damaged = sealed.clone();
            damaged[20] ^= 1;
            assertThat(box.open(nonce, sealed, 0, sealed.length).orElseThrow()).isEqualTo(plain);
            assertThat(box.open(nonce, damaged, 0, damaged.length)).isEmpty();
        }
    }
}
